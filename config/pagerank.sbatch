#!/bin/bash
# PageRank on eight machines: sbatch pagerank.sbatch /shared/web.graph /shared/ranks.tsv.zst
# One rank a machine does best, since its threads combine their messages before any is sent.
#SBATCH --job-name=graphmill
#SBATCH --nodes=8
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=64G
#SBATCH --time=12:00:00
#SBATCH --requeue
set -euo pipefail
graph=$1
result=$2

# A disk of each machine's own. Checkpoints are kept there, so its name must not change from job to job.
scratch=/var/tmp/graphmill-$USER
srun mkdir -p "$scratch"

# The page cache counts against --mem, so the cap leaves it some. `srun --mpi=list` shows whether the site has pmix;
# if not, use `mpirun --bind-to none` in place of srun and its options.
srun --mpi=pmix --kill-on-bad-exit --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  graphmill-mpi pagerank "$graph" --memory 40G --threads "$SLURM_CPUS_PER_TASK" --scratch "$scratch" \
  -o "$result" --stats "$result.stats.json"

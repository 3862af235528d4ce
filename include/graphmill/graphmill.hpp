// graphmill: graph analyses on one machine, for graphs far larger than its memory.
// The library never prints and never exits. It reports through RowSink, Stats, callbacks and exceptions.
#pragma once

#include "graphmill/analyses.hpp"
#include "graphmill/error.hpp"
#include "graphmill/graph.hpp"
#include "graphmill/networks.hpp"
#include "graphmill/report.hpp"
#include "graphmill/run.hpp"

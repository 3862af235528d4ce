# The graphmill command.

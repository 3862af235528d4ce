// graphmill: graph analyses on one machine, for graphs far larger than its memory.
// The library never prints and never exits. It reports through RowSink, Stats, callbacks and exceptions.
#pragma once

#include "graphmill/analyses.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/edge_list.hpp"
#include "graphmill/edge_lists.hpp"
#include "graphmill/error.hpp"
#include "graphmill/gather.hpp"
#include "graphmill/graph.hpp"
#include "graphmill/graphml.hpp"
#include "graphmill/learning.hpp"
#include "graphmill/networks.hpp"
#include "graphmill/report.hpp"
#include "graphmill/run.hpp"
#include "graphmill/scramble.hpp"
#include "graphmill/search.hpp"
#include "graphmill/times.hpp"

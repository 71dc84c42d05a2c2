#pragma once

// The whole public API: read or build a Network, make a Problem of it, then solve, evaluate or inspect that.
// What is marked as for the library's own use may change in any release.

#include "seedwise/compare.hpp"
#include "seedwise/curve.hpp"
#include "seedwise/error.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/explain.hpp"
#include "seedwise/export.hpp"
#include "seedwise/generate.hpp"
#include "seedwise/hardness.hpp"
#include "seedwise/inspect.hpp"
#include "seedwise/learn.hpp"
#include "seedwise/network.hpp"
#include "seedwise/outbreak.hpp"
#include "seedwise/problem.hpp"
#include "seedwise/read.hpp"
#include "seedwise/report.hpp"
#include "seedwise/robust.hpp"
#include "seedwise/run.hpp"
#include "seedwise/solve.hpp"
#include "seedwise/version.hpp"
#include "seedwise/write.hpp"

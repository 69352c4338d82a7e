// Models in members, run in one process or on MPI ranks.
#pragma once

#include <hawser/engine/members/federation.hpp>
#include <hawser/engine/members/member.hpp>

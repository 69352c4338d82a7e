// Models made of member models, which run in one process or on MPI ranks.
#pragma once

#include <hawser/studies/members/federation.hpp>
#include <hawser/studies/members/member.hpp>

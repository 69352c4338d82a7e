// Chooses among the `Run.` settings of a model's files.
#pragma once

#include "language/syntax/syntax_tree.hpp"

namespace hawser::language {

/// Removes the settings that another file overrides. The files are in the order in which they ended, so that a file
/// follows all that it uses; the last file that has a setting wins.
void drop_overridden_settings(ModelText& model, const Source& source, const std::vector<const Source::File*>& files);

}  // namespace hawser::language

#include "language/syntax/run_settings.hpp"
#include <algorithm>
#include <map>
#include "language/syntax/tree_traversal.hpp"

namespace hawser::language {

namespace {

bool reads_setting(const Declaration& parameter, const std::string& key) {
    bool found = false;
    if (!parameter.value) return false;
    for_each_part(*parameter.value, [&](const Expr& part) {
        found = found || (part.owner && part.owner->name.key + "." + part.name.key == key);
    });
    return found;
}

}  // namespace

void drop_overridden_settings(ModelText& model, const Source& source, const std::vector<const Source::File*>& files) {
    const auto rank = [&](const Declaration& one) { return std::ranges::find(files, &source.file_of(one.name.span)); };
    std::ranges::stable_sort(model.text_settings, {}, rank);

    std::vector<Declaration>& all = model.parameters;
    for (const std::string key : {"run.warmup", "run.length"}) {
        auto highest = files.begin();
        for (const Declaration& one : all) {
            if (one.name.key == key) highest = std::max(highest, rank(one));
        }
        const auto loses = [&](const Declaration& one) { return one.name.key == key && rank(one) < highest; };
        const auto loser = std::ranges::find_if(all, loses);
        const auto winner =
            std::find_if(loser, all.end(), [&](const Declaration& one) { return one.name.key == key && !loses(one); });
        // A Parameter that is computed from the setting must see the value that the run has.
        const auto reader =
            std::find_if(loser, winner, [&](const Declaration& one) { return reads_setting(one, key); });
        if (winner != all.end()) std::rotate(reader, winner, winner + 1);
        std::erase_if(all, loses);
    }
}

}  // namespace hawser::language

// Converts a step of a run to JSON, in the form of `Step` in page/types.d.ts. `forever` becomes null.
#pragma once

#include <hawser/studies/step/stepper.hpp>
#include <nlohmann/json.hpp>

namespace hawser {

using Json = nlohmann::json;

template <class Item>
void to_json(Json& json, const Snapshot::Some<Item>& items) {
    json = {{"first", items.first}, {"count", items.count}};
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Stepper::Step::Said, time, words)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Snapshot::Event, time, priority, name)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Snapshot::Condition, name, file, line, holds)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Snapshot::Variable, owner, name, value)

inline void to_json(Json& json, const Snapshot::Atomic& one) {
    json = {{"path", one.path}, {"state", one.state}, {"last", one.last}, {"ta", one.ta}, {"input", one.input}};
    const auto& [variables, inbox, output] = one.inside;
    if (one.is_adapter) json["inside"] = {{"variables", variables}, {"inbox", inbox}, {"output", output}};
}

inline void to_json(Json& json, const TraceEntry& one) {
    json = {{"file", one.site.file != nullptr ? one.site.file : ""},
            {"line", one.site.line},
            {"who", one.subject},
            {"action", to_string(one.action)},
            {"words", one.phrase()}};
}

inline void to_json(Json& json, const Snapshot::Process& one) {
    json = {{"name", one.name},
            {"file", one.file},
            {"line", one.line},
            {"waitsFor", one.waits_for},
            {"isTimed", one.status == Status::scheduled}};
}

inline void to_json(Json& json, const Snapshot::Set& one) { json = {{"name", one.name}, {"elements", one.elements}}; }

inline void to_json(Json& json, const Snapshot::Resource& one) {
    json = {{"name", one.name},
            {"capacity", one.capacity},
            {"inUse", one.in_use},
            {"holders", one.holders},
            {"waiters", one.waiters}};
}

inline void to_json(Json& json, const Stepper::Step& step) {
    const Snapshot& at = step.snapshot;
    json = {{"number", step.number},       {"now", at.now},        {"isLast", step.is_last},
            {"error", step.error},         {"said", step.said},    {"saidCount", step.said_count},
            {"story", step.story},         {"events", at.events},  {"processes", at.processes},
            {"conditions", at.conditions}, {"sets", at.sets},      {"resources", at.resources},
            {"variables", at.variables},   {"atomics", at.atomics}};
    for (Json& atomic : json["atomics"]["first"])
        atomic["justRan"] = step.functions_of(atomic["path"].get<std::string>());
}

}  // namespace hawser

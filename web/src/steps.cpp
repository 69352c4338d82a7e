#include "steps.hpp"

namespace hawser::web {

namespace {

template <class Item, class Describe>
Json some(const Snapshot::Some<Item>& items, const Describe& describe_one) {
    Json first = Json::array();
    for (const Item& item : items.first) first.push_back(describe_one(item));
    return {{"first", std::move(first)}, {"count", items.count}};
}

Json names(const Snapshot::Some<std::string>& items) {
    return some(items, [](const std::string& name) { return name; });
}

}  // namespace

Json describe(const Stepper::Step& step) {
    const Snapshot& at = step.snapshot;
    Json json{{"number", step.number}, {"now", at.now},         {"isLast", step.is_last},
              {"error", step.error},   {"said", Json::array()}, {"saidCount", step.said_count}};
    for (const Stepper::Step::Said& said : step.said)
        json["said"].push_back({{"time", said.time}, {"words", said.words}});
    json["story"] = some(step.story, [](const TraceEntry& entry) -> Json {
        return {{"line", entry.site.line},
                {"who", entry.subject},
                {"action", to_string(entry.action)},
                {"words", entry.phrase()}};
    });
    json["events"] = some(at.events, [](const Snapshot::Event& event) -> Json {
        return {{"time", event.time}, {"priority", event.priority}, {"name", event.name}};
    });
    json["processes"] = some(at.processes, [](const Snapshot::Process& process) -> Json {
        return {{"name", process.name},
                {"line", process.line},
                {"waitsFor", process.waits_for},
                {"isTimed", process.status == Status::scheduled}};
    });
    json["conditions"] = some(at.conditions, [](const Snapshot::Condition& one) -> Json {
        return {{"name", one.name}, {"line", one.line}, {"holds", one.holds}};
    });
    json["sets"] = some(at.sets, [](const Snapshot::Set& set) -> Json {
        return {{"name", set.name}, {"elements", names(set.elements)}};
    });
    json["resources"] = some(at.resources, [](const Snapshot::Resource& one) -> Json {
        return {{"name", one.name},
                {"capacity", one.capacity},
                {"inUse", one.in_use},
                {"holders", names(one.holders)},
                {"waiters", names(one.waiters)}};
    });
    json["variables"] = some(at.variables, [](const Snapshot::Variable& one) -> Json {
        return {{"owner", one.owner}, {"name", one.name}, {"value", one.value}};
    });
    json["atomics"] = some(at.atomics, [](const Snapshot::Atomic& one) -> Json {
        return {{"path", one.path}, {"state", one.state}, {"last", one.last}, {"ta", one.ta}, {"input", one.input}};
    });
    return json;
}

}  // namespace hawser::web

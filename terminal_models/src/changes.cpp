// The designs of `hawser sensitivity`: one more of each thing, and 10% more of each rate.
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/terminal_models/open.hpp>
#include <hawser/terminal_models/scenario/field.hpp>

namespace hawser::scenario {

namespace {

using Settings = std::vector<Setting>;

constexpr double growth = 1.1;

std::string as_toml(const Node& node) {
    std::vector<std::string> items;
    items.reserve(node.children.size());
    for (const Node& child : node.children)
        items.push_back(node.kind == Node::Kind::table ? child.key + " = " + as_toml(child) : as_toml(child));
    if (node.kind == Node::Kind::list) return fmt::format("[{}]", fmt::join(items, ", "));
    if (node.kind == Node::Kind::table) return fmt::format("{{ {} }}", fmt::join(items, ", "));
    const auto* const words = std::get_if<std::string>(&node.value);
    return words != nullptr ? fmt::format("{:?}", *words)
                            : std::visit([](const auto& value) { return fmt::format("{}", value); }, node.value);
}

/// A key of the scenario, by the name that `--set` takes.
struct Key {
    Field field;
    const Node* node;
    std::string path;

    Key operator[](const std::string& name) const {
        return {field[name], node != nullptr ? node->find(name) : nullptr, path.empty() ? name : path + "." + name};
    }
    [[nodiscard]] std::vector<Key> entries() const {
        if (!field.is(Node::Kind::list)) return node != nullptr ? std::vector{*this} : std::vector<Key>{};
        std::vector<Key> all;
        for (const Field& entry : field.entries(0, SIZE_MAX))
            all.push_back({entry, &node->children[all.size()], fmt::format("{}.{}", path, all.size() + 1)});
        return all;
    }
    [[nodiscard]] std::size_t count() const { return field.or_else("1").whole(0, INT32_MAX); }
    [[nodiscard]] Setting one_more() const { return {path, std::to_string(count() + 1)}; }
    [[nodiscard]] Setting a_tenth_more() const {
        return {path, fmt::format("{}", std::max<double>(static_cast<double>(count()) + 1,
                                                         std::round(static_cast<double>(count()) * growth)))};
    }
    [[nodiscard]] Setting a_tenth_more(Dimension dimension, const char* unit) const {
        return {path, fmt::format("{:.10g} {}", field.quantity(dimension) * growth, unit)};
    }
};

/// An entry that is not the last is copied to the end, so that the berths and machines keep their numbers.
Setting one_more_of(const Key& list, std::size_t entry) {
    const std::vector<Key> entries = list.entries();
    if (entry + 1 == entries.size()) return entries[entry]["count"].one_more();
    Node copy = *entries[entry].node;
    std::erase_if(copy.children, [](const Node& child) { return child.key == "count"; });
    return {fmt::format("{}.{}", list.path, entries.size() + 1), as_toml(copy)};
}

std::string in_words(std::string name) {
    std::ranges::replace(name, '_', ' ');
    return name;
}

class ChangeList {
public:
    void add(std::string name, Settings settings) {
        name[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(name[0])));
        designs.push_back({std::move(name), std::move(settings)});
    }
    void add_rate(const std::string& name, const Key& key, Dimension dimension, const char* unit) {
        if (key.field) add(name + " 10% faster", {key.a_tenth_more(dimension, unit)});
    }

    /// A whole number stays whole, and grows by at least 1.
    void add_parameters(const Program& program, const std::string& prefix) {
        for (const auto& [name, written] : program.parameters()) {
            const std::optional<double> value = text::to_number(written);
            if (!value || text::lower(name).starts_with("run.")) continue;
            const double more = *value + (std::abs(*value) * (growth - 1));
            const std::string raised =
                fmt::format("{:.10g}", *value == std::floor(*value) ? std::max(*value + 1, std::round(more)) : more);
            designs.push_back(
                {fmt::format("{}{} from {} to {}", prefix, name, written, raised), {{prefix + name, raised}}});
        }
    }

    void add_bulk(const Key& root, const bulk::Terminal& terminal) {
        for (const bulk::Side side : bulk::both_sides) {
            const bulk::SideData& data = terminal.sides[side];
            const Key table = root[to_string(side)];
            data.has_quays ? add_quays(table, data.words.vehicle) : add_places(table, data);
            const bool is_one_each = has_one_machine_each(table, data);
            add_machines(table["machines"], in_words(data.words.machine),
                         is_one_each ? ", all at every " + data.words.place : "",
                         data.machines.size() + 1 == data.places.size() ? keeping_reach(table, data) : Settings{});
            add_rate(fmt::format("the {}s' belt", data.words.vehicle), table["belt_rate"], Dimension::flow, "t/h");
        }
        for (const std::string kind : {"stacker", "reclaimer"}) add_machines(root["yard"][kind + "s"], kind, "", {});
        for (const Key& belt : root["belts"].entries())
            add_rate("belt " + belt["name"].field.text(), belt["rate"], Dimension::flow, "t/h");
        Settings room{root["yard"]["grids_per_strip"].a_tenth_more()};
        for (const Key& customer : root["customers"].entries()) {
            if (customer["grids"].field)
                room.push_back(
                    {customer["grids"].path,
                     fmt::format("{}", std::floor(static_cast<double>(customer["grids"].count()) * growth))});
        }
        add("10% more room in the yard", std::move(room));
        add_channel(root);
    }

    void add_channel(const Key& root) {
        if (const Key tugs = root["channel"]["tugs"]; tugs.field) add("one more tug", {tugs.one_more()});
        if (const Key depth = root["channel"]["depth"]; depth.field)
            add("the channel 0.5 m deeper",
                {{depth.path, fmt::format("{:.10g} m", depth.field.quantity(Dimension::length) + 0.5)}});
    }

    void add_container(const Key& root) {
        add("one more quay crane", {root["quay"]["cranes"].one_more()});
        add("one more AGV", {root["transport"]["agvs"].one_more()});
        add("one more lane in the stack", {root["stack"]["lanes"].one_more()});
        add("one more transfer point", {root["stack"]["transfer_points"].one_more()});
        add_rate("AGVs", root["transport"]["speed"], Dimension::speed, "m/s");
        add_rate("stacking cranes", root["stack"]["crane_speed"], Dimension::speed, "m/s");
        add("10% more import bays", {root["stack"]["import_bays"].a_tenth_more()});
        if (root["gate"].field) {
            add("10% more export bays", {root["stack"]["export_bays"].a_tenth_more()});
            add("one more lane at the gate", {root["gate"]["lanes"].one_more()});
        }
        if (const Key berths = root["ships"]["berths"]; !root["ships"]["quays"].field)
            add("one more berth",
                {berths.field ? berths.entries().back()["count"].one_more() : Setting{berths.path, "[{ count = 2 }]"}});
        add_quays(root["ships"], "ship");
        add_channel(root);
    }

    void add_rail(const Key& root) {
        std::vector<Key> types = root["vehicles"].entries();
        types.insert(types.begin(), root["vehicle"]);
        for (const Key& type : types) {
            const std::string name = type["name"].field.or_else("vehicles").text();
            add_rate(name, type["max_speed"], Dimension::speed, "m/s");
            for (const char* const key : {"acceleration", "braking"}) {
                if (type[key].field)
                    add(fmt::format("10% more {} of {}", key, name),
                        {type[key].a_tenth_more(Dimension::acceleration, "m/s2")});
            }
        }
        for (const Key& section : root["line"].entries()) {
            const std::string name = section["name"].field.or_else(section.path).text();
            if (section["dwell"].field) add("one more place at " + name, {section["places"].one_more()});
            add_rate("the section " + name, section["speed_limit"], Dimension::speed, "m/s");
        }
    }

    std::vector<Design> designs;

private:
    static std::string entry_in_words(const Key& list, std::size_t entry) {
        return list.entries().size() > 1 ? fmt::format(" (entry {})", entry + 1) : "";
    }

    static bool has_one_machine_each(const Key& table, const bulk::SideData& data) {
        return !data.has_quays && data.places.size() > 1 && data.machines.size() == data.places.size() &&
               std::ranges::any_of(table["machines"].entries(),
                                   [&](const Key& machine) { return !machine[data.words.place + "s"].field; });
    }

    /// Machines that name no reach serve all berths, but would each keep to one if there were as many berths.
    static Settings keeping_reach(const Key& table, const bulk::SideData& data) {
        Settings settings;
        for (const Key& machine : data.has_quays ? std::vector<Key>{} : table["machines"].entries()) {
            if (const Key reach = machine[data.words.place + "s"]; !reach.field)
                settings.push_back({reach.path, "all"});
        }
        return settings;
    }

    void add_machines(const Key& list, const std::string& kind, const std::string& remark, const Settings& further) {
        for (std::size_t entry = 0; const Key& machine : list.entries()) {
            Settings more{one_more_of(list, entry)};
            more.insert(more.end(), further.begin(), further.end());
            if (!further.empty() && entry + 1 < list.entries().size() && !machine["berths"].field &&
                !machine["sheds"].field)
                more.push_back({more.front().key + further.front().key.substr(further.front().key.rfind('.')), "all"});
            add(fmt::format("one more {}{}{}", kind, entry_in_words(list, entry), remark), std::move(more));
            if (machine["count"].count() > 0)
                add_rate(kind + "s" + entry_in_words(list, entry), machine["rate"], Dimension::flow, "t/h");
            ++entry;
        }
    }

    // The machines that reach an entry's last berth also reach the new one.
    void add_places(const Key& table, const bulk::SideData& data) {
        const Key list = table[data.words.place + "s"];
        const std::vector<Key> machines = table["machines"].entries();
        std::size_t last = 0;
        for (std::size_t entry = 0; const Key& place : list.entries()) {
            last += place["count"].count();
            std::string name =
                fmt::format("one more {} {}{}", data.words.vehicle, data.words.place, entry_in_words(list, entry));
            Settings more = data.places.size() + 1 == data.machines.size() ? keeping_reach(table, data) : Settings{};
            more.insert(more.begin(), one_more_of(list, entry++));
            for (const Key& machine : machines) {
                const Key reach = machine[data.words.place + "s"];
                std::vector<std::string> numbers;
                for (const Key& number : reach.entries()) numbers.push_back(number.field.text());
                if (std::ranges::count(numbers, std::to_string(std::max<std::size_t>(last, 1))) > 0)
                    more.push_back(
                        {reach.path, fmt::format("[{}, {}]", fmt::join(numbers, ", "), data.places.size() + 1)});
            }
            if (has_one_machine_each(table, data)) {
                std::size_t own = 0;
                for (std::size_t counted = 0; (counted += machines[own]["count"].count()) < last;) ++own;
                more.push_back(one_more_of(table["machines"], own));
                name += ", with its " + in_words(data.words.machine);
            }
            add(std::move(name), std::move(more));
        }
    }

    // A machine that reaches the end of the quay also reaches the new end.
    void add_quays(const Key& table, const std::string& vehicle) {
        for (std::size_t entry = 0; const Key& quay : table["quays"].entries()) {
            const std::string name = fmt::format("the {}s' quay{}", vehicle, entry_in_words(table["quays"], entry++));
            if (quay["count"].count() == 0) continue;
            Settings longer{quay["length"].a_tenth_more(Dimension::length, "m")};
            if (const Key price = quay["cost_per_year"]; price.field)
                longer.push_back({price.path, fmt::format("{:.10g}", price.field.number() * growth)});
            for (const Key& machine : table["machines"].entries()) {
                const std::vector<Key> ends = machine["reach"].entries();
                const double length = quay["length"].field.quantity(Dimension::length);
                const double end = ends.empty() ? forever : ends.back().field.quantity(Dimension::length);
                if (end >= length && end < length * growth) longer.push_back({ends.back().path, longer.front().value});
            }
            add(name + " 10% longer", std::move(longer));
        }
    }
};

}  // namespace

std::vector<Design> changes_to(const std::filesystem::path& path, const Options& options) {
    static_cast<void>(open(path, options));  // From here on, the keys are sound.
    ChangeList list;
    if (!is_pdl(path)) {
        const Document document = Document::load(path, options.settings, options.files);
        const std::string kind = text::lower(text::trim(Field{document, 1}["terminal"]["kind"].text()));
        if (kind == "container") {
            list.add_container({{document, 1}, &document.root, {}});
        } else if (kind == "rail") {
            list.add_rail({{document, 1}, &document.root, {}});
        } else {
            list.add_bulk({{document, seconds_per_hour}, &document.root, {}},
                          open_bulk_terminal(path, options.settings, options.files));
        }
    }
    if (const std::optional<Program> program = load_pdl(path, options.settings, options.files))
        list.add_parameters(*program, is_pdl(path) ? "" : "rules.");
    return std::move(list.designs);
}

}  // namespace hawser::scenario

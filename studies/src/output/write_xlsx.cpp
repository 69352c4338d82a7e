// Writes results and rows as a workbook, with libxlsxwriter.
#include <hawser/engine/base/error.hpp>
#include <hawser/studies/output/writers.hpp>
#include "output/writer_support.hpp"

#ifdef HAWSER_HAS_XLSX
#include <xlsxwriter.h>
#include <boost/locale/encoding_utf.hpp>
#include <cmath>
#include <hawser/engine/text/file.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/detail/output/xlsx_package.hpp>
#include <system_error>
#endif

namespace hawser {

void write_xlsx(const std::filesystem::path& path, const Results& results) {
    write_xlsx(path, detail::as_sweep(results));
}

#ifdef HAWSER_HAS_XLSX

namespace {

struct LibraryError : std::runtime_error {
    using runtime_error::runtime_error;
};

/// libxlsxwriter returns an error code, or a null pointer if memory runs out.
void check(lxw_error error) {
    if (error != LXW_NO_ERROR) throw LibraryError(lxw_strerror(error));
}
template <class T>
T* checked(T* made) {
    check(made != nullptr ? LXW_NO_ERROR : LXW_ERROR_MEMORY_MALLOC_FAILED);
    return made;
}

struct Workbook {
    std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> handle;
    std::size_t values = 0;
};

/// libxlsxwriter neither checks UTF-8, nor protects text that a spreadsheet would take for an escape, as "_x0041_".
std::string as_cell(const std::string& value) {
    std::string cell = boost::locale::conv::utf_to_utf<char>(value);
    for (std::size_t at = 0; (at = cell.find("_x", at)) != std::string::npos; ++at) {
        if (at + 6 < cell.size() && cell[at + 6] == '_') cell.insert(at + 1, "x005F_");
        if (cell.compare(at, 7, "_x005F_") == 0) at += 6;
    }
    return cell;
}

/// Fills a sheet cell by cell. Text is written as a string, and so is never taken for a formula.
class Sheet {
public:
    Sheet(Workbook& book, const char* name)
        : book_(book), sheet_(checked(workbook_add_worksheet(book.handle.get(), name))),
          bold_(checked(workbook_add_format(book.handle.get()))) {
        format_set_bold(bold_);
        worksheet_freeze_panes(sheet_, 1, 0);
    }

    Sheet& text(const std::string& value) {
        const double width = value == "KPI" ? 36 : std::max(14.0, static_cast<double>(value.size()) + 2);
        if (row_ == 0) check(worksheet_set_column(sheet_, column_, column_, width, nullptr));
        const std::string cell = as_cell(value);
        check(worksheet_write_string(sheet_, row_, column_++, cell.c_str(), row_ == 0 ? bold_ : nullptr));
        if (*cell.c_str() != '\0') ++book_.values;
        return *this;
    }
    Sheet& number(std::optional<double> value) {
        if (value && std::isfinite(*value)) {
            check(worksheet_write_number(sheet_, row_, column_, *value, nullptr));
            ++book_.values;
        }
        ++column_;
        return *this;
    }
    Sheet& keys(const SweepResults& results) {
        for (const Factor& factor : results.factors) text(factor.key);
        return *this;
    }
    Sheet& settings(const SweepResults::Point& point) {
        for (const Setting& setting : point.settings) {
            const std::optional<double> value = text::to_number(setting.value);
            value ? number(value) : text(setting.value);
        }
        return *this;
    }
    Sheet& next_row() {
        ++row_;
        column_ = 0;
        return *this;
    }

private:
    Workbook& book_;
    lxw_worksheet* sheet_;
    lxw_format* bold_;
    lxw_row_t row_ = 0;
    lxw_col_t column_ = 0;
};

void fill_summary(Sheet sheet, const SweepResults& results) {
    sheet.text("KPI").keys(results).text("mean").text("95% half-width").text("unit");
    if (results.points.size() > 1)
        sheet.text("less " + detail::baseline_in_words(results) + (results.designs.empty() ? " point" : ""))
            .text("its 95% half-width");
    for (const Kpi* const any : detail::all_kpis(results)) {
        for (std::size_t p = 0; p < results.points.size(); ++p) {
            const Kpi* const kpi = results.points[p].results.find(any->name);
            if (kpi == nullptr) continue;
            const Estimate own = kpi->estimate();
            sheet.next_row().text(kpi->name).settings(results.points[p]);
            sheet.number(own.mean).number(own.half_width).text(kpi->unit);
            if (p == 0) continue;
            const Estimate difference = results.difference(p, kpi->name);
            sheet.number(difference.mean).number(difference.half_width);
        }
    }
}

void fill_runs(Sheet sheet, const SweepResults& results) {
    sheet.keys(results).text("replication");
    for (const Kpi* const kpi : detail::all_kpis(results)) sheet.text(kpi->name);
    detail::for_each_run(results, [&](std::size_t point, std::size_t replication, const std::vector<double>& values) {
        sheet.next_row().settings(results.points[point]).number(static_cast<double>(replication));
        for (const double value : values) sheet.number(value);
    });
}

// libxlsxwriter reports success even if writes to its temporary files failed, so the file is read back.
void check_whole([[maybe_unused]] const std::filesystem::path& file, [[maybe_unused]] std::size_t values) try {
#ifdef HAWSER_READS_XLSX
    struct Counter final : detail::PartReader {
        void open(const detail::XmlTag& tag) override { values += tag.name == "v" ? 1U : 0U; }
        std::size_t values = 0;
    } counter;
    if (!std::filesystem::is_regular_file(file)) return;
    const std::string bytes = text::Files{}.bytes(file, SIZE_MAX);
    const std::string name = file.string();
    const detail::XlsxPackage package{bytes, name, UINT64_MAX / 4};
    for (const std::string& part : package.parts()) package.read(part, counter);
    if (counter.values != values) package.refuse("it lacks cells");
#endif
} catch (const InputError&) {
    throw LibraryError("only a part of it was written; make room on this disk, and in the folder for temporary files");
}

void write_book(const std::filesystem::path& path, const std::function<void(Workbook&)>& fill) {
    detail::replace_file(path, [&](const std::filesystem::path& temporary) {
        try {
            Workbook book{{checked(workbook_new(temporary.string().c_str())), lxw_workbook_free}};
            fill(book);
            check(workbook_close(book.handle.release()));
            check_whole(temporary, book.values);
        } catch (const LibraryError& error) {
            throw std::system_error(EIO, std::generic_category(),
                                    path.string() + ": cannot be written: " + error.what());
        }
    });
}

}  // namespace

bool can_write_xlsx() { return true; }

void write_xlsx(const std::filesystem::path& path, const SweepResults& results) {
    const std::size_t kpis = detail::all_kpis(results).size();
    if (kpis + results.factors.size() >= LXW_COL_MAX ||
        results.points.size() * std::max(kpis, results.points.at(0).results.replications()) >= LXW_ROW_MAX) {
        throw InputError(path.string() + ": these results have more rows or columns than a sheet; use CSV");
    }
    write_book(path, [&](Workbook& book) {
        fill_summary({book, "Summary"}, results);
        fill_runs({book, "Runs"}, results);
    });
}

void detail::write_sheet(const std::filesystem::path& path, const std::function<void(const AddRow&)>& fill) {
    write_book(path, [&](Workbook& book) {
        Sheet sheet{book, "Table"};
        std::size_t rows = 0;
        fill([&](const auto& cells) {
            if (++rows > LXW_ROW_MAX)
                throw InputError(path.string() + ": this table has more rows than a sheet; use CSV");
            for (const auto& cell : cells) {
                const auto* const words = std::get_if<std::string>(&cell);
                const auto* const number = std::get_if<double>(&cell);
                words != nullptr ? sheet.text(*words)
                                 : sheet.number(number != nullptr ? std::optional{*number} : std::nullopt);
            }
            sheet.next_row();
        });
    });
}

#else

bool can_write_xlsx() { return false; }

void write_xlsx(const std::filesystem::path& path, const SweepResults& /*results*/) {
    throw InputError(path.string() +
                     ": this Hawser was built without libxlsxwriter; install it and build again, or use CSV");
}

void detail::write_sheet(const std::filesystem::path& path, const std::function<void(const AddRow&)>& /*fill*/) {
    write_xlsx(path, SweepResults{});
}

#endif

}  // namespace hawser

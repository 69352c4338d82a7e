// The times of the recorded run in words: as dates, as days and clock times, or as plain numbers.

const startDate = data.recording?.start ?? null;
const secondsPerUnit = {h: 3600, s: 1, ...startDate !== null && {min: 60, d: 86400, week: 7 * 86400, year: 365 * 86400}}[data.recording?.timeUnit];

/** @param {number} time */
function clockText(time, withSeconds = secondsPerUnit === 1) {
    if (!secondsPerUnit) return "t = " + Number(time.toPrecision(7));
    const seconds = Math.round(time * secondsPerUnit);
    if (startDate !== null) return dateText(startDate + seconds, withSeconds) ?? "t = " + shortNumber(time);
    const two = (/** @type {number} */ value) => String(Math.floor(value)).padStart(2, "0");
    const day = data.recording.endOfRun * secondsPerUnit > 2 * 86400 ? `day ${Math.floor(seconds / 86400)}, ` : "";
    return `${day}${two(day ? seconds / 3600 % 24 : seconds / 3600)}:${two(seconds / 60 % 60)}${withSeconds ? ":" + two(seconds % 60) : ""}`;
}

/** Puts each "t=12.5" of a remark as the clock shows it. @param {string} text */
function withClockTimes(text) { return text.replace(/\bt=(\d+(?:\.\d+)?(?:e[+-]\d+)?)/g, (all, time) => clockText(Number(time))); }

/**
 * Reads what clockText writes, or a plain number. A time of day alone is on the day of `present`. Null for any other text.
 * @param {string} text @param {number} present
 */
function parseTime(text, present) {
    const plain = text.trim().replace(/^t *= */, "");
    if (plain !== "" && Number.isFinite(Number(plain))) return Number(plain);
    if (!secondsPerUnit) return null;
    if (startDate !== null && parseDate(text) !== null) return (parseDate(text) - startDate) / secondsPerUnit;
    const parts = /^(?:day +(\d+),? *)?(?:(\d+):([0-5]\d)(?::([0-5]\d))?)?$/i.exec(plain);
    if (!parts || plain === "") return null;
    const sinceMidnight = (startDate ?? 0) % 86400;
    const countsDays = /^(day|\d+-)/.test(clockText(present));
    const day = Number(parts[1] ?? (countsDays ? Math.floor((present * secondsPerUnit + sinceMidnight) / 86400) : 0));
    const [hours, minutes, seconds] = parts.slice(2).map(part => Number(part ?? 0));
    return (86400 * day + 3600 * hours + 60 * minutes + seconds - sinceMidnight) / secondsPerUnit;
}

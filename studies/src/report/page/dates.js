// Writes and reads dates, as seconds since 1970 began. The browser page uses this file too.

/** Null if no calendar has that date. @param {number} seconds @param {boolean} withSeconds */
function dateText(seconds, withSeconds) { return new Date(1000 * Math.round(seconds)).toJSON()?.slice(0, withSeconds ? 19 : 16).replace("T", " ") ?? null; }

/** Reads "2025-03-01", perhaps with "4:30" or "04:30:15" behind it. Null for any other text. @param {string} text */
function parseDate(text) {
    const parts = /^(\d{4})-(\d\d?)-(\d\d?)(?:[ T,]+([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?)?$/.exec(text.trim());
    if (!parts) return null;
    const [year, month, day, hour, minute, second] = parts.slice(1).map(part => Number(part ?? 0));
    const date = new Date(Date.UTC(year, month - 1, day, hour, minute, second));
    return date.getUTCMonth() === month - 1 ? date.getTime() / 1000 : null;
}

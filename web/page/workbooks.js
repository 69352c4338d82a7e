// Unpacks zip files, and parses workbooks for the engine, in the form that studies/src/output/unpacked_xlsx.cpp reads.

const largestFile = 64 * 2 ** 20;

/**
 * Throws RangeError for a zip that is damaged, or too large.
 * @param {Uint8Array} bytes @param {RegExp} wanted The names to unpack.
 */
async function unzip(bytes, wanted) {
    const damaged = () => new RangeError("its zip is cut short or damaged");
    const zip = await JSZip.loadAsync(bytes).catch(() => { throw damaged(); });
    const all = Object.values(zip.files).filter(entry => !entry.dir && wanted.test(entry.name));
    if (all.length > 10_000) throw new RangeError("it has over 10,000 parts");
    let room = largestFile;
    /** @type {[name: string, content: Uint8Array][]} */
    const entries = [];
    for (const entry of all) {
        /** @type {Uint8Array[]} */
        const pieces = [];
        // A stream, since the sizes that a zip declares may be false.
        await new Promise((resolve, reject) => {
            const stream = entry.internalStream("uint8array");
            stream.on("data", piece => {
                pieces.push(piece);
                if ((room -= piece.length) >= 0) return;
                stream.pause();
                reject(new RangeError("it unpacks to more than the page's limit of 64 MB"));
            }).on("error", () => reject(damaged())).on("end", () => resolve(null)).resume();
        });
        entries.push([entry.name, new Uint8Array(await new Blob(pieces).arrayBuffer())]);
    }
    return {entries, comment: zip.comment};
}

/** @param {Element} element @param {string[]} fields @param {number} depth */
function addFields(element, fields, depth) {
    if (depth > 64) throw new RangeError("it nests deeper than 64 levels");
    fields.push("<" + element.localName);
    for (const name of element.getAttributeNames()) fields.push("=" + name, element.getAttribute(name));
    for (let child = element.firstChild; child; child = child.nextSibling) {
        if (child instanceof Element) addFields(child, fields, depth + 1); else if (child instanceof Text) fields.push('"' + child.data);
    }
    fields.push(">" + element.localName);
}

/** @param {Uint8Array} bytes */
async function parseWorkbook(bytes) {
    try {
        /** @type {string[]} */
        const fields = [];
        for (const [name, content] of (await unzip(bytes, /^(?!.*\/(theme|drawings|charts|pivotCache)\/|.*calcChain).*\.(xml|rels)$/i)).entries) {
            const text = new TextDecoder({0xff: "utf-16le", 0xfe: "utf-16be"}[content[0]]).decode(content);
            if (text.includes("<!DOCTYPE")) throw new RangeError("it has a DOCTYPE");
            const parsed = new DOMParser().parseFromString(text, "application/xml");
            if (parsed.querySelector("parsererror")) throw new RangeError(name + " is no sound XML");
            fields.push("/" + name.toLowerCase());
            addFields(parsed.documentElement, fields, 1);
        }
        return fields.join("\0") + "\0";
    } catch (error) {
        return `!${error.message}\0`;
    }
}

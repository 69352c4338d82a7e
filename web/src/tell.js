// How the engine tells its worker of output and progress while it runs.
mergeInto(LibraryManager.library, {
    hawser_tell: function(json) { postMessage({news: JSON.parse(UTF8ToString(json))}); },
});

// Lets the engine post output and progress to the page during a run.
mergeInto(LibraryManager.library, {
    hawser_post_progress: function(json) { postMessage({update: JSON.parse(UTF8ToString(json))}); },
});

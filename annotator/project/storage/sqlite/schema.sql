-- Format version 1 of a project file. docs/projects.md gives the overview.

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);  -- values are JSON

-- What was imported. Text from files is a BLOB, because a broken sentence may not be valid UTF-8.
CREATE TABLE documents (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL,           -- relative to the project's folder; empty for pasted text
    relative_name TEXT NOT NULL,  -- below the folder that was imported
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    byte_order_mark INTEGER NOT NULL,
    newline TEXT NOT NULL,
    language TEXT NOT NULL,
    size INTEGER,                 -- these three tell whether the file has changed since
    modified INTEGER,
    sha256 TEXT
);
CREATE TABLE sections (
    id INTEGER PRIMARY KEY,
    document INTEGER NOT NULL REFERENCES documents,
    parent INTEGER REFERENCES sections,
    opening BLOB NOT NULL,
    closing BLOB
);
CREATE TABLE originals (
    place INTEGER PRIMARY KEY,    -- in the order of the text
    section INTEGER REFERENCES sections,
    number INTEGER NOT NULL,
    line INTEGER NOT NULL,
    filler BLOB NOT NULL,
    text BLOB NOT NULL,
    tree TEXT                     -- NULL while it is broken
);
CREATE TABLE damage (
    place INTEGER PRIMARY KEY REFERENCES originals,
    line INTEGER NOT NULL,
    name TEXT NOT NULL,
    cause TEXT NOT NULL
);

-- The sentences as the list shows them. Splitting adds one at the same place, and joining hides one.
CREATE TABLE sentences (
    id INTEGER PRIMARY KEY,
    place INTEGER NOT NULL REFERENCES originals,
    part INTEGER NOT NULL,
    hidden INTEGER NOT NULL,
    name TEXT NOT NULL,
    words TEXT NOT NULL,
    tree TEXT                     -- how a split-off part began; others begin as their original
);
CREATE INDEX sentences_in_order ON sentences (hidden, place, part);

-- Every edit appends a revision. Following `parent` is undo.
CREATE TABLE revisions (
    id INTEGER PRIMARY KEY,
    sentence INTEGER NOT NULL REFERENCES sentences,
    annotator TEXT NOT NULL,
    parent INTEGER REFERENCES revisions,
    time REAL NOT NULL,           -- Unix seconds
    action TEXT NOT NULL,
    tree TEXT NOT NULL,
    state TEXT NOT NULL,          -- the editor's own JSON; never exported
    partner INTEGER REFERENCES sentences,  -- the sentence that a split made, or that a join swallowed
    partner_revision INTEGER,     -- where that one stood at the time
    partner_hidden INTEGER,       -- 1 after a join, 0 after a split
    batch INTEGER,                -- in a change to many sentences, its first revision; they are undone together
    own INTEGER,                  -- set in an agreed version: the annotator's own last revision, or 0 for none
    status_before TEXT            -- what undoing the agreement brings back
);
CREATE INDEX revisions_by_batch ON revisions (batch) WHERE batch IS NOT NULL;

-- Where each annotator stands in each sentence. An untouched sentence has no row.
CREATE TABLE versions (
    sentence INTEGER NOT NULL REFERENCES sentences,
    annotator TEXT NOT NULL,
    revision INTEGER REFERENCES revisions,
    undone TEXT NOT NULL,         -- JSON: the revisions that redo brings back, the next one last
    status TEXT NOT NULL,
    words TEXT NOT NULL,
    PRIMARY KEY (sentence, annotator)
);
CREATE INDEX versions_by_status ON versions (annotator, status, sentence);

-- The search index: the sentences as the editor shows them, 500 places to a block. node_table.py has the layout.
CREATE TABLE blocks (
    number INTEGER PRIMARY KEY,
    changes INTEGER NOT NULL      -- since its contents were made; they are valid only while this is 0
);
CREATE TABLE block_contents (
    number INTEGER PRIMARY KEY REFERENCES blocks,
    header TEXT NOT NULL,
    columns BLOB NOT NULL
);
CREATE TRIGGER sentence_added AFTER INSERT ON sentences BEGIN
    UPDATE blocks SET changes = changes + 1 WHERE number = new.place / 500;
END;
CREATE TRIGGER version_added AFTER INSERT ON versions BEGIN
    UPDATE blocks SET changes = changes + 1 WHERE number = (SELECT place / 500 FROM sentences WHERE id = new.sentence);
END;
CREATE TRIGGER version_changed AFTER UPDATE OF revision ON versions BEGIN
    UPDATE blocks SET changes = changes + 1 WHERE number = (SELECT place / 500 FROM sentences WHERE id = new.sentence);
END;
CREATE TRIGGER sentence_hidden AFTER UPDATE OF hidden ON sentences BEGIN
    UPDATE blocks SET changes = changes + 1 WHERE number = new.place / 500;
END;

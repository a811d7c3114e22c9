-- What a member's working copy has beside the tables of a project file. This is its format 1.
--
-- The triggers put each change into the queue in the transaction that makes it, and refuse early what the
-- server would refuse later. They rest while `is_fetching` is set, which it is only within a transaction.

CREATE TABLE team_copy (
    format INTEGER NOT NULL,
    url TEXT NOT NULL,            -- without a password
    project TEXT NOT NULL,
    login TEXT NOT NULL,
    annotator TEXT NOT NULL,      -- whose versions it edits: the login, or '(agreed)'
    role TEXT NOT NULL,
    token TEXT NOT NULL,          -- random, and new at each opening. With the counter, it makes unique ids
    installation TEXT NOT NULL,
    snapshot TEXT,                -- the server's, up to which its changes are here
    last_sentence INTEGER,        -- the last edit that the server has taken
    last_edit TEXT,
    counter INTEGER NOT NULL DEFAULT 0,
    is_fetching INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE team_members (name TEXT PRIMARY KEY, role TEXT NOT NULL, is_removed INTEGER NOT NULL);
CREATE TABLE team_sentences (sentence INTEGER PRIMARY KEY, access TEXT NOT NULL, boundary TEXT);
CREATE INDEX team_sentences_unlisted ON team_sentences (access) WHERE access != 'edit';
CREATE TABLE team_spare_keys (key INTEGER PRIMARY KEY, number INTEGER NOT NULL);

-- The server's name for each revision, and the last edit of each version.
CREATE TABLE team_revisions (
    revision INTEGER PRIMARY KEY,
    sentence INTEGER NOT NULL,
    annotator TEXT NOT NULL,
    id TEXT NOT NULL,
    batch TEXT,
    author TEXT NOT NULL
);
CREATE INDEX team_revisions_by_sentence ON team_revisions (sentence);
CREATE INDEX team_revisions_by_batch ON team_revisions (batch) WHERE batch IS NOT NULL;
CREATE TABLE team_heads (
    sentence INTEGER NOT NULL,
    annotator TEXT NOT NULL,
    edit TEXT,
    boundary TEXT,
    PRIMARY KEY (sentence, annotator)
);

-- These three are as on the server.
CREATE TABLE team_alternatives (
    id TEXT NOT NULL, sentence INTEGER NOT NULL, annotator TEXT NOT NULL, revision INTEGER NOT NULL,
    status TEXT NOT NULL, words TEXT NOT NULL, boundary TEXT, time REAL NOT NULL, author TEXT NOT NULL,
    PRIMARY KEY (sentence, annotator, id)
);
CREATE TABLE team_boundaries (
    id TEXT PRIMARY KEY, is_join INTEGER NOT NULL, first INTEGER NOT NULL, second INTEGER NOT NULL,
    first_base TEXT, second_base TEXT, second_name TEXT NOT NULL,
    first_tree TEXT NOT NULL, second_tree TEXT NOT NULL, whole_tree TEXT NOT NULL,
    first_words TEXT NOT NULL, second_words TEXT NOT NULL, number INTEGER NOT NULL, is_void INTEGER NOT NULL
);
CREATE TABLE team_questions (
    id TEXT PRIMARY KEY, sentence INTEGER NOT NULL, asker TEXT NOT NULL, text TEXT NOT NULL, time REAL NOT NULL,
    answer TEXT, answerer TEXT, answered REAL
);

-- What the server has not yet confirmed, oldest first.
CREATE TABLE team_queue (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,           -- revision, edit, boundary, question, answer or setting
    sentence INTEGER NOT NULL,    -- 0 for a setting
    id TEXT,                      -- of the edit, boundary or question; or the setting's name
    revision INTEGER,
    annotator TEXT,               -- from here on, for an edit
    base TEXT,
    resolves TEXT,
    boundary TEXT,
    undone TEXT,
    status TEXT,
    words TEXT,
    time REAL,
    is_held INTEGER NOT NULL DEFAULT 0  -- the server refused it. It is tried again when the assignments change
);
CREATE INDEX team_queue_by_sentence ON team_queue (sentence);
CREATE INDEX team_queue_held ON team_queue (sentence) WHERE is_held;

CREATE TRIGGER team_revision_added AFTER INSERT ON revisions WHEN NOT (SELECT is_fetching FROM team_copy) BEGIN
    UPDATE team_copy SET counter = counter + 1;
    INSERT INTO team_revisions
    SELECT new.id, new.sentence, new.annotator, token || counter, token || 'b' || new.batch, login FROM team_copy;
    INSERT INTO team_queue (kind, sentence, revision) VALUES ('revision', new.sentence, new.id);
END;
CREATE TRIGGER team_revision_amended AFTER UPDATE ON revisions WHEN NOT (SELECT is_fetching FROM team_copy) BEGIN
    INSERT INTO team_queue (kind, sentence, revision) VALUES ('revision', new.sentence, new.id);
END;

-- SQLite has no procedures. Inserting into this view is the common part of the two triggers after it.
CREATE VIEW team_edit AS SELECT * FROM versions WHERE 0;
CREATE TRIGGER team_edit_made INSTEAD OF INSERT ON team_edit WHEN NOT (SELECT is_fetching FROM team_copy) BEGIN
    SELECT CASE (SELECT access FROM team_sentences WHERE sentence = new.sentence)
        WHEN 'edit' THEN NULL
        WHEN 'consult' THEN RAISE(ABORT, 'This sentence is agreed, and is not assigned to you. You can only read it.')
        ELSE RAISE(ABORT, 'This sentence is no longer assigned to you.')
    END;
    SELECT RAISE(ABORT, 'Only a curator can take in other people’s work.')
    FROM team_copy WHERE annotator NOT IN ('(agreed)', new.annotator);
    SELECT RAISE(ABORT, 'That name is a member’s, and only they can change their versions. Choose another name.')
    FROM team_copy c JOIN team_members m ON m.name = new.annotator WHERE c.annotator != new.annotator;
    UPDATE team_copy SET counter = counter + 1;
    INSERT INTO team_heads SELECT sentence, new.annotator, NULL, boundary FROM team_sentences
    WHERE sentence = new.sentence ON CONFLICT (sentence, annotator) DO NOTHING;
    INSERT INTO team_queue (kind, sentence, id, revision, annotator, base, boundary, undone, status, words, time)
    SELECT 'edit', new.sentence, c.token || c.counter, new.revision, new.annotator, h.edit, h.boundary,
           new.undone, new.status, new.words, (julianday('now') - julianday('1970-01-01')) * 86400
    FROM team_copy c, team_heads h WHERE h.sentence = new.sentence AND h.annotator = new.annotator;
    UPDATE team_heads SET edit = (SELECT token || counter FROM team_copy)
    WHERE sentence = new.sentence AND annotator = new.annotator;
END;
CREATE TRIGGER team_version_added AFTER INSERT ON versions BEGIN
    INSERT INTO team_edit VALUES (new.sentence, new.annotator, new.revision, new.undone, new.status, new.words);
END;
CREATE TRIGGER team_version_changed AFTER UPDATE ON versions BEGIN
    INSERT INTO team_edit VALUES (new.sentence, new.annotator, new.revision, new.undone, new.status, new.words);
END;

-- An upsert fires this whether it inserts or updates.
CREATE TRIGGER team_setting_written BEFORE INSERT ON settings
WHEN new.name IN ('scheme', 'liberties', 'renamings', 'annotator') AND NOT (SELECT is_fetching FROM team_copy) BEGIN
    SELECT RAISE(ABORT, 'In a shared project, your name is your login.') WHERE new.name = 'annotator';
    SELECT RAISE(ABORT, 'Only a manager can change the scheme of a shared project.')
    FROM team_copy WHERE role != 'manager';
    INSERT INTO team_queue (kind, sentence, id) VALUES ('setting', 0, new.name);
END;

CREATE TRIGGER team_sentence_added BEFORE INSERT ON sentences WHEN NOT (SELECT is_fetching FROM team_copy) BEGIN
    SELECT RAISE(ABORT, 'This is a shared project. A manager can add the sentence with `annotator team extend`.');
END;
CREATE TRIGGER team_damage_removed BEFORE DELETE ON damage BEGIN
    SELECT RAISE(ABORT, 'This is a shared project. A manager can add the sentence with `annotator team extend`.');
END;
CREATE TRIGGER team_sentence_changed BEFORE UPDATE ON sentences WHEN NOT (SELECT is_fetching FROM team_copy) BEGIN
    SELECT RAISE(ABORT, 'The list of a shared project can be changed only while it is opened by its URL.');
END;

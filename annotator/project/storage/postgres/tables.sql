-- Format version 1 of a team's database. Tables that a project file has too are explained in sqlite/schema.sql.
--
-- Ids of the type text are made by the working copies, so that nobody needs the server to begin an edit.
-- `changed` is the transaction that last wrote a row. A working copy asks for what its last snapshot lacked.

CREATE SCHEMA treebank;
SET LOCAL search_path = treebank, pg_temp;

-- Who is asking. Unlike current_user, it stays the same inside a SECURITY DEFINER function.
CREATE FUNCTION login() RETURNS text LANGUAGE sql STABLE
RETURN coalesce(nullif(current_setting('role'), 'none'), session_user::text);

CREATE DOMAIN status AS text CHECK (VALUE IN ('untouched', 'in progress', 'done', 'flagged'));
CREATE DOMAIN unix_time AS double precision CHECK (VALUE BETWEEN 0 AND 1e11);

CREATE TABLE project (
    is_only_row boolean PRIMARY KEY DEFAULT true CHECK (is_only_row),
    format integer NOT NULL,
    id uuid NOT NULL DEFAULT gen_random_uuid(),
    origin uuid,                        -- the project from whose backup it was restored
    places integer NOT NULL,
    highest_key integer NOT NULL,       -- of a sentence, counting those set aside for splitting
    highest_number bigint NOT NULL,     -- likewise, in a sentence's name
    listing bigint NOT NULL DEFAULT 0   -- counts the changes in who may see which sentence
);
CREATE TABLE members (
    name text PRIMARY KEY CHECK (name <> '(agreed)'),
    role text NOT NULL CHECK (role IN ('annotator', 'curator', 'manager')),
    is_removed boolean NOT NULL DEFAULT false
);
CREATE TABLE settings (
    name text PRIMARY KEY,
    value text NOT NULL CHECK (value::json IS NOT NULL),
    changed xid8 NOT NULL DEFAULT pg_current_xact_id()
);

-- What was imported. A manager can add to it, and nobody can change it.
CREATE TABLE documents (
    id integer PRIMARY KEY,
    relative_name text NOT NULL,
    format text NOT NULL,
    encoding text NOT NULL,
    byte_order_mark integer NOT NULL,
    newline text NOT NULL,
    language text NOT NULL
);
CREATE TABLE sections (
    id integer PRIMARY KEY,
    document integer NOT NULL REFERENCES documents,
    parent integer REFERENCES sections,
    opening bytea NOT NULL,
    closing bytea
);
CREATE TABLE originals (
    place integer PRIMARY KEY,
    section integer,
    number integer NOT NULL,
    line integer NOT NULL,
    filler bytea NOT NULL,
    text bytea NOT NULL,
    tree text
);
CREATE TABLE damage (
    place integer PRIMARY KEY REFERENCES originals,
    line integer NOT NULL,
    name text NOT NULL,
    cause text NOT NULL
);

-- The list of sentences, which is the same for everybody.
CREATE TABLE sentences (
    id integer PRIMARY KEY,
    place integer NOT NULL REFERENCES originals,
    part integer NOT NULL,
    hidden integer NOT NULL,
    name text NOT NULL,
    words text NOT NULL,
    tree text,                          -- what everybody begins with, if not with the original
    boundary text,                      -- its last split or join
    is_agreed boolean NOT NULL DEFAULT false,
    changed xid8 NOT NULL DEFAULT pg_current_xact_id()
);
CREATE INDEX ON sentences (place, part);
CREATE INDEX ON sentences (changed);
CREATE INDEX ON sentences (id) WHERE is_agreed;

CREATE TABLE assignments (
    annotator text REFERENCES members,
    sentence integer REFERENCES sentences,
    PRIMARY KEY (annotator, sentence)
);
CREATE INDEX ON assignments (sentence);

-- Each split and join. annotator/team/boundaries.py carries it into everybody's versions.
CREATE TABLE boundaries (
    id text PRIMARY KEY,
    number bigint GENERATED ALWAYS AS IDENTITY,
    is_join boolean NOT NULL,
    first integer NOT NULL REFERENCES sentences,
    second integer NOT NULL,
    first_base text,                    -- the last boundary of each, as far as the author knew
    second_base text,
    second_name text NOT NULL,
    first_tree text NOT NULL,           -- what everybody begins with, as two sentences and as one
    second_tree text NOT NULL,
    whole_tree text NOT NULL,
    first_words text NOT NULL,
    second_words text NOT NULL,
    author text NOT NULL DEFAULT login(),
    is_void boolean NOT NULL DEFAULT false  -- another curator had split or joined there first
);
CREATE INDEX ON boundaries (first);
CREATE INDEX ON boundaries (second);

-- `annotator` is the person whose version it is, or '(agreed)' for the one that the curators share.
CREATE TABLE revisions (
    annotator text,
    id text,
    sentence integer NOT NULL REFERENCES sentences,
    parent text CHECK (parent <> id),
    time unix_time NOT NULL,
    action text NOT NULL,
    tree text NOT NULL,
    state text NOT NULL,
    partner integer,
    partner_revision text,
    partner_hidden integer,
    batch text,
    own text,                           -- '' for none
    status_before status,
    author text NOT NULL DEFAULT login(),
    number bigint GENERATED ALWAYS AS IDENTITY,
    changed xid8 NOT NULL DEFAULT pg_current_xact_id(),
    PRIMARY KEY (annotator, id),
    UNIQUE (sentence, annotator, id),
    FOREIGN KEY (sentence, annotator, parent) REFERENCES revisions (sentence, annotator, id)
);
CREATE INDEX ON revisions (changed);

-- Every change to a version: a new revision, an undo, a status. An id that is here already is not taken again.
CREATE TABLE edits (
    annotator text,
    id text,
    sentence integer NOT NULL REFERENCES sentences,
    base text,                          -- the edit that its author saw last
    resolves text,                      -- the alternative on which it decides
    boundary text,                      -- the last split or join that its tree has undergone
    revision text,
    undone text[] NOT NULL CHECK (array_ndims(undone) = 1),
    status status NOT NULL,
    words text NOT NULL,
    time unix_time NOT NULL,
    author text NOT NULL DEFAULT login(),
    received timestamptz NOT NULL DEFAULT clock_timestamp(),
    changed xid8 NOT NULL DEFAULT pg_current_xact_id(),
    PRIMARY KEY (annotator, id),
    FOREIGN KEY (sentence, annotator, revision) REFERENCES revisions (sentence, annotator, id)
);
CREATE INDEX ON edits (changed);

-- Only the trigger on edits writes these two.
CREATE TABLE versions (
    sentence integer,
    annotator text,
    edit text NOT NULL,                 -- the latest
    PRIMARY KEY (sentence, annotator),
    FOREIGN KEY (annotator, edit) REFERENCES edits
);
CREATE TABLE alternatives (             -- versions that an edit replaced without having seen them
    sentence integer,
    annotator text,
    edit text,
    changed xid8 NOT NULL DEFAULT pg_current_xact_id(),
    PRIMARY KEY (sentence, annotator, edit),
    FOREIGN KEY (annotator, edit) REFERENCES edits
);

CREATE TABLE questions (
    id text PRIMARY KEY,
    sentence integer NOT NULL REFERENCES sentences,
    asker text NOT NULL DEFAULT login(),
    text text NOT NULL,
    time unix_time NOT NULL,
    answer text,
    answerer text,
    answered unix_time,
    changed xid8 NOT NULL DEFAULT pg_current_xact_id()
);

-- What follows from a member's write. These triggers run with the owner's rights, once the write was allowed.

CREATE FUNCTION note_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.changed := pg_current_xact_id();
    RETURN NEW;
END $$;
CREATE TRIGGER note_change BEFORE UPDATE ON settings FOR EACH ROW EXECUTE FUNCTION note_change();
CREATE TRIGGER note_change BEFORE UPDATE ON sentences FOR EACH ROW EXECUTE FUNCTION note_change();
CREATE TRIGGER note_change BEFORE UPDATE ON revisions FOR EACH ROW EXECUTE FUNCTION note_change();
CREATE TRIGGER note_change BEFORE UPDATE ON questions FOR EACH ROW EXECUTE FUNCTION note_change();

CREATE FUNCTION note_listing() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    UPDATE project SET listing = listing + 1;
    RETURN NULL;
END $$;
CREATE TRIGGER note_listing AFTER INSERT OR UPDATE OR DELETE ON assignments EXECUTE FUNCTION note_listing();
CREATE TRIGGER note_listing AFTER INSERT OR UPDATE OR DELETE ON members EXECUTE FUNCTION note_listing();
CREATE TRIGGER note_listing AFTER UPDATE OF is_agreed ON sentences FOR EACH ROW
    WHEN (OLD.is_agreed AND NOT NEW.is_agreed) EXECUTE FUNCTION note_listing();

-- Whether an edit has all the work of another: the same tree, or one that was made from it.
CREATE FUNCTION includes(later edits, earlier edits) RETURNS boolean LANGUAGE sql STABLE
RETURN earlier.revision IS NULL OR EXISTS (
    WITH RECURSIVE history AS (
        SELECT id, parent FROM revisions WHERE (annotator, id) = (later.annotator, later.revision)
        UNION
        SELECT r.id, r.parent FROM history h JOIN revisions r ON (r.annotator, r.id) = (later.annotator, h.parent)
    )
    SELECT FROM history WHERE id = earlier.revision
    UNION ALL
    SELECT FROM revisions a JOIN revisions b USING (annotator, tree)
    WHERE annotator = later.annotator AND a.id = later.revision AND b.id = earlier.revision
);

-- The edit that arrives last is the version. What it replaces unseen is kept as an alternative.
CREATE FUNCTION apply_edit() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
DECLARE
    latest text;
    agrees boolean;
BEGIN
    IF NEW.boundary IS NOT NULL AND (SELECT is_void FROM boundaries WHERE id = NEW.boundary) THEN
        RETURN NULL;
    END IF;
    INSERT INTO versions VALUES (NEW.sentence, NEW.annotator, NEW.id) ON CONFLICT DO NOTHING;
    IF NOT FOUND THEN
        SELECT edit INTO latest FROM versions
        WHERE (sentence, annotator) = (NEW.sentence, NEW.annotator) FOR UPDATE;
        IF latest IS DISTINCT FROM NEW.base THEN
            INSERT INTO alternatives SELECT e.sentence, e.annotator, e.id FROM edits e
            WHERE (e.annotator, e.id) = (NEW.annotator, latest) AND NOT includes(NEW, e);
        END IF;
        DELETE FROM alternatives
        WHERE (sentence, annotator) = (NEW.sentence, NEW.annotator) AND edit IN (NEW.base, NEW.resolves);
        UPDATE versions SET edit = NEW.id WHERE (sentence, annotator) = (NEW.sentence, NEW.annotator);
    END IF;
    IF NEW.annotator = '(agreed)' THEN
        agrees := NEW.status = 'done' AND EXISTS (
            SELECT FROM revisions WHERE (annotator, id) = (NEW.annotator, NEW.revision) AND own IS NOT NULL
        );
        UPDATE sentences SET is_agreed = agrees WHERE id = NEW.sentence AND (is_agreed OR agrees);
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER apply_edit AFTER INSERT ON edits FOR EACH ROW EXECUTE FUNCTION apply_edit();

-- A split or join changes the list and the assignments. It touches nobody's version.
CREATE FUNCTION apply_boundary() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
DECLARE
    head sentences;
    tail sentences;
BEGIN
    UPDATE project SET listing = listing + 1;  -- which also makes curators take turns
    SELECT * INTO head FROM sentences WHERE id = NEW.first;
    IF NOT EXISTS (SELECT FROM sentences WHERE id = NEW.second) THEN
        UPDATE sentences SET part = part + 1 WHERE place = head.place AND part > head.part;
        INSERT INTO sentences
        VALUES (NEW.second, head.place, head.part + 1, 1, NEW.second_name, NEW.second_words, NEW.second_tree);
    END IF;
    SELECT * INTO tail FROM sentences WHERE id = NEW.second;

    IF (head.boundary, tail.boundary) IS DISTINCT FROM (NEW.first_base, NEW.second_base) THEN
        UPDATE boundaries SET is_void = true WHERE id = NEW.id;
        UPDATE sentences SET hidden = hidden WHERE id IN (head.id, tail.id);  -- so that the author fetches them
    ELSIF NEW.is_join THEN
        UPDATE sentences
        SET boundary = NEW.id, tree = NEW.whole_tree, words = NEW.first_words || ' ' || NEW.second_words
        WHERE id = head.id;
        UPDATE sentences SET boundary = NEW.id, hidden = 1 WHERE id = tail.id;
        INSERT INTO assignments SELECT annotator, head.id FROM assignments WHERE sentence = tail.id
        ON CONFLICT DO NOTHING;
    ELSE
        UPDATE sentences SET boundary = NEW.id, tree = NEW.first_tree, words = NEW.first_words
        WHERE id = head.id;
        UPDATE sentences SET boundary = NEW.id, tree = NEW.second_tree, words = NEW.second_words, hidden = 0
        WHERE id = tail.id;
        INSERT INTO assignments SELECT annotator, tail.id FROM assignments WHERE sentence = head.id
        ON CONFLICT DO NOTHING;
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER apply_boundary AFTER INSERT ON boundaries FOR EACH ROW EXECUTE FUNCTION apply_boundary();

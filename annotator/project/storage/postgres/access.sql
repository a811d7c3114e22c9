-- Who may see and write what. Grants name the tables and columns, and policies the rows.
--
-- Rights go straight to each member's login. A group role would belong to the whole server, and outlive the
-- database. `(SELECT f())` makes a policy call f once for a query, not once for each row.

CREATE FUNCTION role() RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    RETURN (SELECT m.role FROM members m WHERE m.name = login() AND NOT m.is_removed);
END $$;
CREATE FUNCTION curates() RETURNS boolean LANGUAGE sql STABLE
RETURN coalesce(role() IN ('curator', 'manager'), false);
CREATE FUNCTION manages() RETURNS boolean LANGUAGE sql STABLE RETURN coalesce(role() = 'manager', false);

CREATE FUNCTION is_assigned(key integer) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM assignments a JOIN members m ON m.name = a.annotator
        WHERE a.annotator = login() AND a.sentence = key AND NOT m.is_removed
    );
END $$;

-- An agreed version cannot influence someone who neither has the sentence nor has ever worked on it.
CREATE FUNCTION may_consult(key integer) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    RETURN EXISTS (SELECT FROM sentences WHERE id = key AND is_agreed AND hidden = 0)
        AND EXISTS (SELECT FROM members WHERE name = login() AND NOT is_removed)
        AND NOT EXISTS (SELECT FROM assignments WHERE annotator = login() AND sentence = key)
        AND NOT EXISTS (SELECT FROM versions WHERE annotator = login() AND sentence = key);
END $$;

-- A member writes their own version. Curators write the agreed one, and take in files of people who are no members.
CREATE FUNCTION may_write(person text, key integer) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    IF person = login() THEN
        RETURN is_assigned(key);
    END IF;
    RETURN curates() AND NOT EXISTS (SELECT FROM members WHERE name = person);
END $$;

DO $$
DECLARE
    name text;
BEGIN
    FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = 'treebank' LOOP
        EXECUTE format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', name);
        EXECUTE format('CREATE POLICY curators_see_all ON %I FOR SELECT USING ((SELECT curates()))', name);
    END LOOP;
    FOREACH name IN ARRAY '{project, settings, documents, sections}'::text[] LOOP
        EXECUTE format('CREATE POLICY members_see ON %I FOR SELECT USING ((SELECT role()) IS NOT NULL)', name);
    END LOOP;
    FOREACH name IN ARRAY '{documents, sections, originals, damage, sentences}'::text[] LOOP
        EXECUTE format('CREATE POLICY extending ON %I FOR INSERT WITH CHECK ((SELECT manages()))', name);
    END LOOP;
    FOREACH name IN ARRAY '{revisions, edits, versions, alternatives}'::text[] LOOP
        EXECUTE format(
            'CREATE POLICY own ON %I FOR SELECT USING (annotator = (SELECT login()) AND is_assigned(sentence))', name
        );
    END LOOP;
END $$;

-- What else an annotator sees. Of an agreed version, that is its present state and not its history.
CREATE POLICY own ON members FOR SELECT USING (name = (SELECT login()));
CREATE POLICY own ON assignments FOR SELECT USING (annotator = (SELECT login()) AND (SELECT role()) IS NOT NULL);
CREATE POLICY own ON questions FOR SELECT USING (asker = (SELECT login()) AND (SELECT role()) IS NOT NULL);
CREATE POLICY own ON boundaries FOR SELECT USING (is_assigned(first) OR is_assigned(second));
CREATE POLICY own ON sentences FOR SELECT USING (
    EXISTS (SELECT FROM assignments a WHERE a.annotator = (SELECT login()) AND a.sentence = id)
);
CREATE POLICY own ON originals FOR SELECT USING (EXISTS (SELECT FROM sentences s WHERE s.place = originals.place));
CREATE POLICY agreed ON sentences FOR SELECT USING (is_agreed AND may_consult(id));
CREATE POLICY agreed ON versions FOR SELECT USING (annotator = '(agreed)' AND may_consult(sentence));
CREATE POLICY agreed ON edits FOR SELECT USING (
    annotator = '(agreed)'
    AND id = (SELECT v.edit FROM versions v WHERE v.sentence = edits.sentence AND v.annotator = '(agreed)')
);
CREATE POLICY agreed ON revisions FOR SELECT USING (
    annotator = '(agreed)' AND id = (
        SELECT e.revision FROM versions v JOIN edits e ON (e.annotator, e.id) = (v.annotator, v.edit)
        WHERE v.sentence = revisions.sentence AND v.annotator = '(agreed)'
    )
);

-- Writing. No member may delete a revision or an edit.
CREATE POLICY appending ON revisions FOR INSERT WITH CHECK (may_write(annotator, sentence));
CREATE POLICY amending ON revisions FOR UPDATE USING (author = (SELECT login()) AND may_write(annotator, sentence));
CREATE POLICY appending ON edits FOR INSERT WITH CHECK (may_write(annotator, sentence));
CREATE POLICY appending ON boundaries FOR INSERT WITH CHECK ((SELECT curates()));
CREATE POLICY asking ON questions FOR INSERT WITH CHECK (is_assigned(sentence) OR (SELECT curates()));
CREATE POLICY answering ON questions FOR UPDATE USING ((SELECT curates())) WITH CHECK (answerer = (SELECT login()));
CREATE POLICY managing ON assignments USING ((SELECT manages()));
CREATE POLICY managing ON settings USING ((SELECT manages()));

-- Brings a login's rights into line with the table of members. Only the functions below can call it.
CREATE FUNCTION grant_rights(person text) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
    their_role text := (SELECT m.role FROM members m WHERE m.name = person AND NOT m.is_removed);
    rights text[] := ARRAY[
        format('CONNECT ON DATABASE %I', current_database()),
        'USAGE ON SCHEMA treebank',
        'SELECT ON ALL TABLES IN SCHEMA treebank',
        'INSERT (annotator, id, sentence, parent, time, action, tree, state, partner, partner_revision,
            partner_hidden, batch, own, status_before), UPDATE (tree, state) ON revisions',
        'INSERT (annotator, id, sentence, base, resolves, boundary, revision, undone, status, words, time) ON edits',
        'INSERT (id, sentence, text, time) ON questions'
    ];
    each_right text;
BEGIN
    IF person = owner() OR NOT EXISTS (SELECT FROM pg_roles WHERE rolname = person) THEN
        RETURN;
    END IF;
    EXECUTE format('REVOKE ALL ON ALL TABLES IN SCHEMA treebank FROM %I', person);
    EXECUTE format('REVOKE ALL ON SCHEMA treebank FROM %I', person);
    EXECUTE format('REVOKE CONNECT ON DATABASE %I FROM %I', current_database(), person);
    IF their_role IS NULL THEN
        RETURN;
    END IF;
    IF their_role <> 'annotator' THEN
        rights := rights || ARRAY[
            'INSERT (id, is_join, first, second, first_base, second_base, second_name, first_tree, second_tree,
                whole_tree, first_words, second_words) ON boundaries',
            'UPDATE (answer, answerer, answered) ON questions'
        ];
    END IF;
    IF their_role = 'manager' THEN
        rights := rights || ARRAY[
            'INSERT, DELETE ON assignments',
            'INSERT (name, value), UPDATE (value) ON settings',
            'INSERT ON documents, sections, originals, damage',
            'INSERT (id, place, part, hidden, name, words, tree) ON sentences'
        ];
    END IF;
    FOREACH each_right IN ARRAY rights LOOP
        EXECUTE format('GRANT %s TO %I', each_right, person);
    END LOOP;
END $$;
REVOKE ALL ON FUNCTION grant_rights FROM PUBLIC;

-- The first manager. PostgreSQL lets the owner of a table do anything with it.
CREATE FUNCTION owner() RETURNS text LANGUAGE sql STABLE
RETURN (SELECT r.rolname FROM pg_namespace n JOIN pg_roles r ON r.oid = n.nspowner WHERE n.nspname = 'treebank');

CREATE FUNCTION require_manager(person text, stays_manager boolean) RETURNS void
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    IF NOT manages() THEN
        RAISE 'Only a manager can change the members.';
    END IF;
    IF person = owner() AND NOT stays_manager THEN
        RAISE '“%” owns the database, and therefore stays a manager.', person;
    END IF;
    PERFORM FROM project FOR UPDATE;  -- two grants at once would fail
END $$;

-- Returns whether it made the login. One that exists is never altered: it may belong to another project.
CREATE FUNCTION add_member(person text, new_role text, password_hash text) RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
DECLARE
    can_log_in boolean := (SELECT rolcanlogin FROM pg_roles WHERE rolname = person);
BEGIN
    PERFORM require_manager(person, new_role = 'manager');
    IF octet_length(person) > 63 THEN
        RAISE '“%” is too long for a login, which has at most 63 bytes.', person;
    ELSIF NOT can_log_in THEN
        RAISE '“%” is a group, or a login that was switched off. Choose another name.', person;
    ELSIF can_log_in IS NULL THEN
        BEGIN
            EXECUTE format('CREATE ROLE %I LOGIN PASSWORD %L', person, password_hash);
        EXCEPTION
            WHEN insufficient_privilege THEN
                RAISE 'There is no login “%”, and “%” may not make one. Ask the server’s administrator for the login, '
                    'or for the right CREATEROLE.', person, owner();
            WHEN reserved_name THEN
                RAISE 'PostgreSQL keeps the name “%” for itself. Choose another.', person;
        END;
    END IF;
    INSERT INTO members VALUES (person, new_role) ON CONFLICT (name) DO UPDATE SET role = new_role, is_removed = false;
    PERFORM grant_rights(person);
    RETURN can_log_in IS NULL;
END $$;

-- Their versions and their login stay. Returns how many of their sentences were not done.
CREATE FUNCTION remove_member(person text) RETURNS integer
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
DECLARE
    unfinished integer;
BEGIN
    PERFORM require_manager(person, false);
    UPDATE members SET is_removed = true WHERE name = person AND NOT is_removed;
    IF NOT FOUND THEN
        RAISE '“%” is not a member.', person;
    END IF;
    PERFORM grant_rights(person);
    SELECT count(*) INTO unfinished FROM assignments a JOIN sentences s ON s.id = a.sentence
    LEFT JOIN versions v USING (sentence, annotator) LEFT JOIN edits e ON (e.annotator, e.id) = (v.annotator, v.edit)
    WHERE a.annotator = person AND s.hidden = 0 AND e.status IS DISTINCT FROM 'done';
    RETURN unfinished;
END $$;

-- For text that a manager adds. Returns the highest ids so far.
CREATE FUNCTION make_room(new_places integer, new_keys integer, last_number bigint)
RETURNS TABLE (document integer, section integer, place integer, key integer)
LANGUAGE sql SECURITY DEFINER SET search_path FROM CURRENT AS $$
    UPDATE project SET places = places + new_places, highest_key = highest_key + new_keys,
        highest_number = greatest(highest_number, last_number), listing = listing + 1
    WHERE manages() AND new_places > 0 AND new_keys > 0;
    SELECT (SELECT coalesce(max(id), 0) FROM documents), (SELECT coalesce(max(id), 0) FROM sections),
        places - new_places, highest_key - new_keys
    FROM project WHERE manages()
$$;

-- Keys and numbers for the sentences that a curator will split off, perhaps without a connection.
CREATE FUNCTION reserve_keys(wanted integer) RETURNS TABLE (key integer, number bigint)
LANGUAGE sql SECURITY DEFINER SET search_path FROM CURRENT AS $$
    WITH taken AS (
        UPDATE project SET highest_key = highest_key + wanted, highest_number = highest_number + wanted
        WHERE curates() AND wanted BETWEEN 1 AND 1000 RETURNING highest_key, highest_number
    )
    SELECT highest_key - back, highest_number - back FROM taken, generate_series(0, wanted - 1) back
$$;

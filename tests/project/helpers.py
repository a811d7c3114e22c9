from annotator.formats.writing import WriteOptions
from annotator.project import Export
from parsers.trees import Tree
from tests.formats.samples import with_word, words


def export_project(project, path, format=None, keys=None):
    export = Export(project, path, WriteOptions(format), keys)
    report = export.run()
    export.finish()
    return report


def retype(project, key, text, **options):
    """Change the first word of a sentence."""
    return project.save(key, with_word(project.sentence(key).tree, 0, text=text), **options)


def split(project, key, position):
    tree = project.sentence(key).tree
    first, second = (
        Tree.from_words(part, id=tree.id) for part in (words(tree)[:position], words(tree)[position:])
    )
    return project.split(key, first, second)


def join(project, key):
    tree, following = project.sentence(key).tree, project.sentence(project.neighbour(key, +1)).tree
    return project.join(key, Tree.from_words(words(tree) + words(following), id=tree.id))


def texts(project):
    return [project.summary(key).text for key in project.ids()]


def exported(project, format, keys=None):
    path = project.path.with_name("exported")
    export_project(project, path, format, keys)
    return path.read_bytes().decode()


def fill_disk(project):
    """SQLite's own limit gives the very error of a full disk, for any change that needs a new page."""
    project.storage.database.query("PRAGMA max_page_count = 1")


def free_disk(project):
    project.storage.database.query("PRAGMA max_page_count = 1000000")


LARGE_STATE = {"notes": "x" * 20_000}

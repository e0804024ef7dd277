"""`dppexp figures`: draw from tracked runs, and start none."""

from argparse import Namespace

from dppexp.suite import catalogue
from dppexp.suite.commands import open_session


def main(options: Namespace) -> int:
    session = open_session(options)
    figures = catalogue.plan(session, catalogue.select(options.names))

    from dppexp.suite import gallery, lookup

    found = lookup.finished(session.store, catalogue.jobs_of(figures), accept_stale=True)
    incomplete = catalogue.draw(session, figures, found)
    session.report()
    if options.gallery and session.plates:
        print(f"Gallery: {gallery.update(session.plates, session.folder / 'figures')}")
    # With no name the request is for whatever can be drawn.
    lacking = incomplete and (options.names or not session.plates)
    return session.exit_status or (1 if lacking else 0)

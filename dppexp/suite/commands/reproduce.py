"""`dppexp reproduce`: run what the named figures lack, draw them, report."""

from argparse import Namespace

from dppexp.suite import catalogue
from dppexp.suite.commands import open_session


def main(options: Namespace) -> int:
    session = open_session(options)
    figures = catalogue.plan(session, catalogue.select(options.names))
    catalogue.draw(session, figures, session.run(catalogue.jobs_of(figures)))
    session.report()
    return session.exit_status

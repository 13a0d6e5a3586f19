"""Imported last, and only by the helper that forks jobs, to spare each job some work."""

import gc

from sitcore.numerics.threads import one_blas_thread
from sitcore.text.catalogue import languages, translations

# A job that reads a table needs them all, since headings are known in every language.
for _name in languages()[1:]:
    translations(_name)
# Setting the limit in a forked process starts BLAS's threads anew, and they spin for a while.
_held = one_blas_thread()
_held.__enter__()
# A job's collector would otherwise touch, and so copy, every page that it shares with the helper.
gc.freeze()

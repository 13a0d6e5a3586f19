"""The table of what each refusal costs."""

from components.panels.refusals import savings_table
from sitcore.model import Model
from sitcore.plans.sites.answers import savings
from tests.networks import paper


def test_a_patch_that_costs_more_once_it_is_allowed_says_why():
    model = Model.of(paper("hub7", release="1 2 3 7"))
    for trap_rest in (False, True):
        shown = str(savings_table(model, 3, savings(model, 3, trap_rest, 60)))
        assert ("it is then trapped too" in shown) == trap_rest

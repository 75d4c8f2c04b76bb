"""Every rule that a finding can name: the spec's, and the protocol's own."""

from difflib import get_close_matches

from yobine_conformance import protocol_rules
from yobine_spec.errors import BadInput, quoted
from yobine_spec.registry import BY_ID, Rule

RULES_BY_ID = BY_ID | {r.id: r for r in vars(protocol_rules).values() if isinstance(r, Rule)}
_MOST_SUGGESTED = 5


def rule_called(id: str) -> Rule:
    if id in RULES_BY_ID:
        return RULES_BY_ID[id]
    word = id.lower()
    containing = sorted(name for name in RULES_BY_ID if word and word in name)
    near = list(dict.fromkeys([*containing, *get_close_matches(word, RULES_BY_ID)]))
    hint = (
        f"the nearest are {', '.join(near[:_MOST_SUGGESTED])}"
        if near
        else "see `yobine rules list`"
    )
    raise BadInput(f"no rule is called {quoted(id)}; {hint}")

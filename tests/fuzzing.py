"""What the fuzz tests share."""

import contextlib
import json

from hypothesis import event
from hypothesis import strategies as st

leaves = (
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=6)
    | st.sampled_from([10**400, "\ud800", 0, 1])
)
values = st.recursive(
    leaves,
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner, max_size=3)
    ),
    max_leaves=6,
)


@st.composite
def altered(draw, text):
    """Valid JSON with a few values replaced or removed."""
    data = json.loads(text)
    for _ in range(draw(st.integers(1, 2))):
        holder = data
        while holder:
            key = draw(
                st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder)))
            )
            if isinstance(holder[key], dict | list) and draw(st.integers(0, 3)):
                holder = holder[key]
                continue
            if draw(st.booleans()):
                holder[key] = draw(values)
            else:
                del holder[key]
            break
    return json.dumps(data).encode()


@contextlib.contextmanager
def clear_or(*errors):
    try:
        yield
        event("answered")
    except errors as error:
        event(type(error).__name__)
        message = str(error)
        assert 10 < len(message) < 2000

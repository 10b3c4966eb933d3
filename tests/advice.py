"""What all advice must do."""

import re

import trendbreak
from trendbreak.presentation.page_words import change_label, in_page_words
from trendbreak.specs.paths import with_value

SPEC_KEY = re.compile(r"(?<![\w./-])[a-z]{2,}(?:_[a-z]{2,})+(?![\w/-]|\.\w)|\{\"")


def followed(spec, change):
    for path, value in change.items():
        spec = with_value(spec, path, value)
    return spec


def faults_of_advice(result):
    """Each piece is followed as its button would."""
    for one in result.advice:
        label = one.change and (one.action or change_label(one.change))
        if SPEC_KEY.search(f"{in_page_words(one.text, {})} {label}"):
            yield f"Names a key: {one.text} [{label}]"
        if one.change:
            try:
                after = trendbreak.run(followed(result.spec, one.change)).advice
            except trendbreak.InputError as error:
                yield f"Refused: {one.text} {one.change}: {error}"
                continue
            if any(other.text == one.text or other.change == one.change for other in after):
                yield f"Stays: {one.text} {one.change}"

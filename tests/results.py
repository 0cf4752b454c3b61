"""Questions that tests ask of a result."""


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def noted(result, words):
    return any(words in note for note in result.notes)

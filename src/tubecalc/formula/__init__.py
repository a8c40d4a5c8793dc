"""The expression tree: parse, evaluate, check dimensions."""

"""Five methods for a radiator whose tubes are tied together by brazed plate fins, after Platus."""

"""The checker's tools: explain, diff, replay and the workbook, all from a Record."""

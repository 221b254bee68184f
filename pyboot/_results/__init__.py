"""What users hold: the records, with their printouts, tables and plots."""

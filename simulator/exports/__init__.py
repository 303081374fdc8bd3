"""A mission for other programs and for paper: tables, map layers and ICS forms."""

"""Users' text and tables: encodings, headings and units, and the folders that we write."""

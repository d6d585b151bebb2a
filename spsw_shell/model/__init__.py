"""What the user describes: cases, sections, steels and units."""

"""Arrays made into Part shapes. Nothing here knows of a document."""

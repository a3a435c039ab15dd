"""JSON and text by dotted path, to designs and requests and back; and the encodings of text."""

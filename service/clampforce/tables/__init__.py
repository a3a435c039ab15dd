"""Tables with one configuration a row, and the columns of their answers."""

"""The manual as the service shows it, and the reference tables that the site has too."""

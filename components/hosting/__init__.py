"""What a server needs around the page: settings, routes, headers and the gunicorn set-up."""

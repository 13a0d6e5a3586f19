"""The Dash app. `server` is for any WSGI server; running this file is the same as `sit-planner`."""

from components.page import create_app
from components.serve import main

if __name__ == "__main__":
    raise SystemExit(main())

app = create_app()
server = app.server

"""The page. A wheel installs this package as `sit_planner.components`, so imports are relative."""

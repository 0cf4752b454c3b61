"""The workbench, the command line and the Voila launcher."""

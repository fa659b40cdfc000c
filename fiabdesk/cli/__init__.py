"""The `fiabdesk` command."""

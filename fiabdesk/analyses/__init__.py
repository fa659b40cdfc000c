"""One file for each analysis, named after its command, and in `parts` what they share."""

from fiabdesk.commands.registry import Registry

# In the order of their menus, with a separator between groups.
RELIABILITY = [["identify", "fit", "test", "nonparametric"]]
DESCRIPTIVE = [["describe"], ["histogram", "scatter", "boxplot"]]

ANALYSES = Registry(
    {
        name: f"analyses.{name}.{name.upper()}"
        for group in [*RELIABILITY, ["system"], *DESCRIPTIVE]
        for name in group
    }
)

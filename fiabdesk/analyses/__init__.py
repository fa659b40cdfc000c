"""One file for each analysis, named after its command, and in `parts` what they share."""

from fiabdesk.commands.registry import Registry

# In the order of their menus, with a separator between groups.
RELIABILITY = [["identify", "fit", "test", "nonparametric"]]
MAINTENANCE = [["history", "trend", "fleet"], ["remaining", "replace", "spares"]]
CLASSROOM = [["paper"], ["calculate", "ab-table", "bathtub"], ["blank-paper"]]
DESCRIPTIVE = [["describe"], ["histogram", "scatter", "boxplot"]]

ANALYSES = Registry(
    {
        name: f"analyses.{name}.{name.upper()}".replace("-", "_")
        for group in [*RELIABILITY, *MAINTENANCE, ["system", "bank"], *CLASSROOM, *DESCRIPTIVE]
        for name in group
    }
)

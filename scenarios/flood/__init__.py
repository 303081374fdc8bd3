"""The flood: tasks with workloads and deadlines appear over time, and crews join forces to finish them."""

lib_sources += files(
  'beam_search.c',
  'block_tree_order.c',
  'group_order.c',
  'node_order.c',
  'schedule.c',
  'skeleton.c',
  'state_count.c',
  'state_layout.c',
  'steps.c',
)

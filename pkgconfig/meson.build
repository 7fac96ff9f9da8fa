import('pkgconfig').generate(
  netrel_libraries,
  description: 'Network reliability: exact where possible, with honest error bars where not',
  subdirs: 'netrel-1',
)

import('pkgconfig').generate(
  netrel_libraries,
  description: 'Network reliability: exact where possible, with honest error bars where not',
  subdirs: 'netrel-1',
)

prefix_from_here = '../..'
foreach part : get_option('libdir').split('/')
  prefix_from_here += '/..'
endforeach

shared_names = {'windows': '../bin/libnetrel-1.dll', 'darwin': 'libnetrel.1.dylib'}

foreach name : ['netrel-config.cmake', 'netrel-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    format: 'cmake@',
    configuration: {
      'VERSION': meson.project_version(),
      'PREFIX_FROM_HERE': prefix_from_here,
      'INCLUDEDIR': get_option('includedir'),
      'SHARED_NAME': shared_names.get(host_machine.system(), 'libnetrel.so.1'),
      'PRIVATE_LIBS': openmp.found() ? 'm;-fopenmp' : 'm',
    },
    install_dir: get_option('libdir') / 'cmake/netrel',
  )
endforeach

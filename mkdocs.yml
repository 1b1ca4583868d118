site_name: decrema
site_dir: build/site
use_directory_urls: false
exclude_docs: |
  *.py
  __pycache__/
not_in_nav: /examples/
hooks: [docs/site_hooks.py]

nav:
  - Start: index.md
  - tutorial.md
  - By field:
      - Power: power.md
      - Water: water.md
      - Roads: roads.md
      - Network science: network-science.md
  - Studies: [command-line.md, reliability.md, results.md]
  - Input: [formats.md, models.md]
  - API: [api/graphs.md, api/input.md, api/studies.md]
  - benchmarks.md
  - Inside: [algorithm.md, division.md, dynamic.md, architecture.md, testing.md]
  - CHANGELOG.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # so that the site loads nothing from elsewhere
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - {media: "(prefers-color-scheme: light)", scheme: default}
    - {media: "(prefers-color-scheme: dark)", scheme: slate}
extra:
  generator: false

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}

plugins:
  - search:
      separator: '[\s\-,:!=\[\]()"/.]+'
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            allow_inspection: false
            extensions: [docs/site_docstrings.py]
            filters: ["!^_"]
            inherited_members: true
            members_order: alphabetical
            group_by_category: false
            merge_init_into_class: true
            docstring_section_style: list
            show_bases: false
            show_labels: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false

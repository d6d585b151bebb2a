# For a system with no calculix-ccx package and no compiler. In a clone:
#   conda env create -f environment.yml && conda activate spsw-shell
name: spsw-shell
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - calculix=2.23
  - pip
  - pip:
      - .

# Binder reads this folder alone. A test keeps this copy in step with pyproject.toml.
# The upper bounds keep out the next breaking release of each, so that a later build still works.
name: spcnb
channels:
  - conda-forge
dependencies:  # all but python-calamine, which pip brings with the package
  - python=3.12
  - pip
  - charset-normalizer>=3.3.2,<4
  - ipython>=7.34,<10
  - ipywidgets>=7.7.1,<9
  - joblib>=1.4.2,<2
  - jupyter_server>=2.4,<3
  - jupyterlab>=4.2.5,<5
  - jupytext>=1.16.4,<2
  - matplotlib-base>=3.9.2,<3.12
  - nbval>=0.11.0,<0.12
  - numpy>=2.0.2,<2.5
  - openpyxl>=3.1.5,<4
  - pandas>=2.2.3,<3.2
  - pillow>=10,<14
  - platformdirs>=4.2.2,<5
  - psutil>=6,<8
  - scipy>=1.13.1,<1.18
  - statsmodels>=0.14.4,<0.16
  - tornado>=6.2,<7
  - tqdm>=4.66.5,<5
  - traitlets>=5.6,<6

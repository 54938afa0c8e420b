# conda env create, then: conda activate spcnb && pip install . && spcnb lab
name: spcnb
channels:
  - conda-forge
dependencies:  # all but python-calamine, which pip brings with the package
  - python=3.12
  - pip
  - charset-normalizer>=3.3.2
  - ipython>=7.34
  - ipywidgets>=7.7.1
  - joblib>=1.4.2
  - jupyter_server>=2.4
  - jupyterlab>=4.2.5
  - jupytext>=1.16.4
  - matplotlib-base>=3.9.2
  - nbval>=0.11.0
  - numpy>=2.0.2
  - openpyxl>=3.1.5
  - pandas>=2.2.3
  - pillow>=10
  - platformdirs>=4.2.2
  - psutil>=6
  - scipy>=1.13.1
  - statsmodels>=0.14.4
  - tornado>=6.2
  - tqdm>=4.66.5
  - traitlets>=5.6

# A thin front for the presets in CMakePresets.json.

BUILD_PACKAGES := g++ cmake ninja-build zlib1g-dev libexpat1-dev libarchive-dev libcli11-dev nlohmann-json3-dev
TEST_PACKAGES := libgtest-dev libgmock-dev python3-dev python3-venv chromium chromium-driver git libopenmpi-dev openmpi-bin
VENV := build/venv
JOBS := $(shell getconf _NPROCESSORS_ONLN)

.PHONY: all demo test test-build packages clean

all:
	@tools/need-packages $(BUILD_PACKAGES)
	cmake --preset release --log-level=WARNING
	cmake --build --preset release --parallel $(JOBS)

demo: all
	build/bin/seedwise solve examples/org-chart.csv -k 3

test: test-build
	ctest --preset test --parallel $(JOBS)
	$(VENV)/bin/pytest --numprocesses $(JOBS)

test-build: $(VENV)/installed
	cmake --preset test --log-level=WARNING -DSEEDWISE_PYTHON=ON -DPython_EXECUTABLE=$(CURDIR)/$(VENV)/bin/python $(CMAKE_FLAGS)
	cmake --build --preset test --parallel $(JOBS)

packages:
	@tools/need-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)

$(VENV)/installed: pyproject.toml | packages
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet 'pip>=25.1'
	$(VENV)/bin/pip install --quiet --no-compile --group test
	touch $@

clean:
	rm -rf build

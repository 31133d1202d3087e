"""The C, C++ and Fortran examples of the docs, against a plain CMake installation."""

import importlib.util
import os
import subprocess

import documents
import pipefriction as pf
import pytest
from native import WARNINGS, run

PAGE = documents.ROOT / "docs" / "simulators.md"


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("library")
    xsimd = importlib.util.find_spec("pythran").submodule_search_locations[0]
    options = [
        f"-DXSIMD_INCLUDE_DIR={xsimd}",
        "-DCMAKE_DISABLE_FIND_PACKAGE_Python=ON",
        "-DPIPEFRICTION_TESTS=ON",
        # A simulator's own flags, which must not reach the kernels.
        "-DCMAKE_CXX_FLAGS=-Ofast -funsafe-math-optimizations",
    ]
    run("cmake", "-GNinja", "-S", documents.ROOT, "-B", folder / "build", *options)
    run("cmake", "--build", folder / "build")
    run("cmake", "--install", folder / "build", "--prefix", folder / "prefix")
    return folder


def consumer(library, folder, language, name, source):
    project = documents.blocks(PAGE, "cmake")[0].replace("LANGUAGES C", f"LANGUAGES {language}")
    (folder / "CMakeLists.txt").write_text(project.replace("main.c", name))
    (folder / name).write_text(source)
    run(
        "cmake",
        "-GNinja",
        "-S",
        folder,
        "-B",
        folder / "build",
        f"-DCMAKE_PREFIX_PATH={library / 'prefix'}",
        f"-DCMAKE_{language}_FLAGS={WARNINGS}",
    )
    run("cmake", "--build", folder / "build")
    return folder / "build" / "simulator"


def test_the_kernels_own_tests(library):
    assert "100% tests passed" in run(
        "ctest", "--test-dir", library / "build", "--output-on-failure"
    )


def test_c(library, tmp_path):
    program = consumer(library, tmp_path, "C", "main.c", documents.blocks(PAGE, "c")[0])
    assert run(program).splitlines() == [
        "0.064000 0.018932 nan",
        "reynolds must be at least 0, got -1 (a signed flow? use its magnitude); 1 result is NaN",
    ]
    refused = subprocess.run(
        [program], env={"PIPEFRICTION_SIMD": "mmx"}, capture_output=True, text=True
    )
    assert (refused.returncode, refused.stdout[:21]) == (1, "PIPEFRICTION_SIMD=mmx")


def test_fortran(library, tmp_path, program):
    program("gfortran")
    built = consumer(library, tmp_path, "Fortran", "main.f90", documents.blocks(PAGE, "fortran")[0])
    assert run(built).split() == ["0.018513866077"]


def test_cpp_with_the_installed_target(library, tmp_path):
    source = """
#include <pipefriction/pipefriction.h>
#include <pipefriction/friction_factor.hpp>
#include <cfenv>
#include <cstdio>
int main() {
  double re[] = {0, 3000, 1e5, 1e300}, r[] = {0, 0, 1e-4, 0}, f[4], by_re[4], by_r[4];
  if (pf_model_create("nonsense", 0, nullptr, 0, 0, 0, 0, 0) != nullptr) return 1;
  std::puts(pf_last_error());
  std::feclearexcept(FE_ALL_EXCEPT);
  if (pf_friction_factor_grad_array(nullptr, 4, re, r, f, by_re, by_r) != 0) return 2;
  if (std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) != 0) return 3;
  for (int i = 0; i < 4; ++i) {
    const auto scalar = pipefriction::friction_factor_grad(re[i], r[i]);
    std::printf("%.17g %.17g %.17g ", f[i], by_re[i], by_r[i]);
    std::printf("%.17g %.17g %.17g ", scalar.factor, scalar.df_dreynolds,
                scalar.df_drelative_roughness);
  }
  std::printf("%.17g %.17g", pipefriction::colebrook(10, 0.1), pipefriction::friction_factor(-1));
}
"""
    message, numbers = run(consumer(library, tmp_path, "CXX", "main.cpp", source)).splitlines()
    assert message == "unknown method 'nonsense'"
    points = [(0, 0), (3000, 0), (1e5, 1e-4), (1e300, 0)]
    expected = [value for point in points for value in 2 * pf.friction_factor_grad(*point)]
    expected += [pf.colebrook(10, 0.1), float("nan")]
    assert list(map(float, numbers.split())) == pytest.approx(
        expected, rel=1e-12, abs=0, nan_ok=True
    )


def test_the_wheels_headers_need_only_the_standard_library(tmp_path):
    source = tmp_path / "main.cpp"
    source.write_text(documents.blocks(PAGE, "cpp")[0])
    command = [
        os.environ.get("CXX", "c++"),
        "-std=c++17",
        "-O2",
        *WARNINGS.split(),
        f"-I{pf.get_include()}",
        source,
        "-o",
        tmp_path / "main",
    ]
    run(*command)
    assert run(tmp_path / "main").split() == ["0.018513866077", "-1.6e-05", "0.018265"]
    assert (
        "-ffast-math breaks"
        in subprocess.run([*command, "-ffast-math"], capture_output=True, text=True).stderr
    )


def test_nothing_traps_in_a_fortran_debug_build(library, tmp_path, program):
    source = tmp_path / "traps.f90"
    example = documents.blocks(PAGE, "fortran")[0]
    source.write_text(
        example.replace("(1d5, 1d-4)", "(0d0, 1d-4), pf_friction_factor(1d3, 1d-300)")
    )
    lib = next((library / "prefix").glob("lib*"))
    traps = "-ffpe-trap=invalid,zero,overflow,underflow,denormal"
    run(program("gfortran"), traps, source, f"-L{lib}", "-lpipefriction", "-o", tmp_path / "traps")
    assert run(tmp_path / "traps", LD_LIBRARY_PATH=lib).split() == ["Infinity", "0.064000000000"]

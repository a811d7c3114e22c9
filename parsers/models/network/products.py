"""The matrix products of an encoder, which take nearly all of its time: exact, or quicker in 8 bits."""

import os

import numpy as np

from parsers.compiled.kernels import Floats

_WEIGHT_LEVELS = 63  # on either side of zero. With 127, sums overflow on processors without VNNI
_GRAPH = """
<ir_version: 9, opset_import: ["" : 17, "com.microsoft" : 1]>
product (float[rows, width] given) => (float[rows, made] result)
<float step = {{0.007874}}, uint8 zero = {{128}}, float tiny = {{1e-12}}>
{{
    evened = Mul(given, evening)
    sizes = Abs(evened)
    largest = ReduceMax<axes = [1]>(sizes)
    scale = Max(largest, tiny)
    scaled = Div(evened, scale)
    bytes = QuantizeLinear(scaled, step, zero)
    sums = com.microsoft.MatMulIntegerToFloat(bytes, multiples, step, units, zero)
    rescaled = Mul(sums, scale)
    result = {last}(rescaled, bias)
}}
"""
"""In ONNX's text notation. Each row has a scale of its own, so that it does not depend on the others."""


class ExactProduct:
    def __init__(self, weights: Floats, bias: Floats, with_gelu: bool) -> None:
        """`weights` are [made, given]."""
        self._weights, self._bias, self._with_gelu = weights, bias, with_gelu

    def __call__(self, given: Floats) -> Floats:
        result = given @ self._weights.T
        result += self._bias
        return _gelu(result) if self._with_gelu else result


class EightBitProduct:
    """By ONNX Runtime.

    A few units of an encoder are far larger than the rest, and would leave those too few of the 256 steps.
    So the input is divided by the root of its usual `sizes`, and the weights are multiplied by that
    (SmoothQuant; Xiao et al. 2023).
    """

    def __init__(self, weights: Floats, bias: Floats, with_gelu: bool, sizes: Floats) -> None:
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # or the import begins to report its use to Microsoft
        import onnx  # both take long to import
        import onnxruntime

        onnxruntime.disable_telemetry_events()  # for the builds that do not read that variable
        roots = np.sqrt(sizes)
        weights = weights * roots
        units = np.maximum(weights.max(axis=1), -weights.min(axis=1)) / _WEIGHT_LEVELS + 1e-12
        weights /= units[:, None]
        multiples = np.rint(weights, out=weights).astype(np.int8).T
        arrays = {"evening": 1 / roots, "multiples": multiples, "units": units, "bias": bias}
        model = onnx.parser.parse_model(_GRAPH.format(last="com.microsoft.FastGelu" if with_gelu else "Add"))
        model.graph.initializer.extend(onnx.numpy_helper.from_array(v, name) for name, v in arrays.items())
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.enable_cpu_mem_arena = 1, False
        self._session = onnxruntime.InferenceSession(
            model.SerializeToString(), options, ["CPUExecutionProvider"]
        )

    def __call__(self, given: Floats) -> Floats:
        result: Floats = self._session.run(None, {"given": given})[0]
        return result


def _gelu(units: Floats) -> Floats:
    """In place, by the approximation x / (1 + exp(-1.596 x - 0.0714 x³)), a few rows at a time."""
    for start in range(0, len(units), 16):
        rows = units[start : start + 16]
        rows /= 1 + np.exp(np.minimum(rows * (-1.5957691 - 0.0713548 * rows * rows), 30))
    return units

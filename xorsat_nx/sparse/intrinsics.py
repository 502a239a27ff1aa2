"""The primitives of `bit_blocks` in LLVM's vector instructions, which suit any processor.

As loops over eight words they would not vectorise: LLVM cannot rule out overlapping blocks.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from . import bit_blocks

_WORD = ir.IntType(64)
_INT = ir.IntType(32)
_BLOCK = ir.VectorType(_WORD, bit_blocks.WORDS)


def _row(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    """The address of a row of a C-contiguous array."""
    struct = context.make_array(kind)(context, builder, array)
    stride = builder.extract_value(struct.strides, 0)
    return cgutils.pointer_add(builder, struct.data, builder.mul(index, stride))


def _block(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.gep(builder.bitcast(data, _BLOCK.as_pointer()), [index])


def _xor_blocks(_typing: Any, out: Any, i: Any, a: Any, j: Any, b: Any, k: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        target, left, right = (
            _block(context, builder, signature.args[at], *args[at : at + 2]) for at in (0, 2, 4)
        )
        total = builder.xor(builder.load(left, align=8), builder.load(right, align=8))
        builder.store(total, target, align=8)

    return types.void(out, types.int64, a, types.int64, b, types.int64), generate


def _sum_blocks(_typing: Any, blocks: Any, i: Any, terms: Any, start: Any, stop: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        array = context.make_array(terms)(context, builder, args[2])
        last = builder.sub(array.nitems, _WORD(1))

        def term(entry: Any) -> Any:
            index = builder.sext(builder.load(builder.gep(array.data, [entry])), _WORD)
            return _block(context, builder, blocks, args[0], index)

        total = cgutils.alloca_once_value(builder, _BLOCK(None))  # it stays in registers
        with cgutils.for_range_slice(builder, args[3], args[4], _WORD(1)) as (entry, _):
            ahead = builder.add(entry, _WORD(bit_blocks.TERMS_AHEAD))
            _fetch(
                builder, term(builder.select(builder.icmp_signed("<", ahead, last), ahead, last))
            )
            addend = builder.load(term(entry), align=8)
            builder.store(builder.xor(builder.load(total), addend), total)
        builder.store(builder.load(total), _block(context, builder, blocks, *args[:2]), align=8)

    return types.void(blocks, types.int64, terms, types.int64, types.int64), generate


def _xor_lookups(_typing: Any, out: Any, i: Any, tables: Any, selector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        target = _block(context, builder, signature.args[0], args[0], args[1])
        total = builder.load(target, align=8)
        for table in range(8):
            bits = builder.and_(builder.lshr(args[3], _WORD(8 * table)), _WORD(255))
            index = builder.add(bits, _WORD(256 * table))
            entry = _block(context, builder, signature.args[2], args[2], index)
            total = builder.xor(total, builder.load(entry, align=8))
        builder.store(total, target, align=8)

    return types.void(out, types.int64, tables, types.int64), generate


def _lowest_bit(_typing: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], cgutils.false_bit)

    return types.int64(types.int64), generate


def _fetch(builder: Any, address: Any) -> None:
    kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _INT, _INT, _INT])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    # The flags say that this is data to be read, and to be kept in every cache.
    builder.call(function, [builder.bitcast(address, cgutils.voidptr_t), _INT(0), _INT(3), _INT(1)])


def _prefetch(_typing: Any, array: Any, i: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        _fetch(builder, _row(context, builder, signature.args[0], *args))

    return types.void(array, types.int64), generate


def _implement(primitive: Callable[..., Any], definition: Callable[..., Any]) -> None:
    machine_code = intrinsic(definition)
    overload(primitive, strict=False)(lambda *_: lambda *args: machine_code(*args))


_implement(bit_blocks.xor_blocks, _xor_blocks)
_implement(bit_blocks.sum_blocks, _sum_blocks)
_implement(bit_blocks.xor_lookups, _xor_lookups)
_implement(bit_blocks.lowest_bit, _lowest_bit)
_implement(bit_blocks.prefetch, _prefetch)

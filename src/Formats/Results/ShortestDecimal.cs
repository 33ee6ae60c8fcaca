using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace HybridController.Formats.Results;

/// <summary>
/// The framework's shortest round-trip text of a number, several times faster: formatting is most of the cost of a long history.
/// The digits come from the method of Giulietti (2020), "The Schubfach way to render doubles".
/// </summary>
internal static class ShortestDecimal
{
    /// <summary>The room that <see cref="Write"/> needs, in bytes.</summary>
    public const int Room = 32;

    // 10^n, scaled by a power of two to fill 128 bits; they hold it exactly up to n = 55.
    private static readonly UInt128[] PowersOfTen =
    [
        .. Enumerable.Range(0, 56).Select(n => BigInteger.Pow(10, n)).Select(power => (UInt128)(power << 128 >> (int)power.GetBitLength())),
    ];

    /// <summary>Writes ASCII and returns its length.</summary>
    public static int Write(double value, Span<byte> text)
    {
        if (Math.Abs(value) is not (> 1e-37 and < 1e15))
        {
            Utf8Formatter.TryFormat(value, text, out int written);
            return written;
        }
        (ulong significand, int exponent) = Digits(Math.Abs(value));
        // A rounded reading ends in many zeros.
        for (; significand % 10_000 == 0; exponent += 4)
            significand /= 10_000;
        for (; significand % 10 == 0; exponent++)
            significand /= 10;
        Span<byte> digits = stackalloc byte[20];
        Utf8Formatter.TryFormat(significand, digits, out int count);
        int sign = value < 0 ? 1 : 0;
        text[0] = (byte)'-';
        return sign + Place(digits[..count], count + exponent, text[sign..]);
    }

    // The decimal point stands after that many digits.
    private static int Place(ReadOnlySpan<byte> digits, int point, Span<byte> text)
    {
        if (point < -3)
        {
            int length = Place(digits, 1, text), power = 1 - point;
            "E-"u8.CopyTo(text[length..]);
            (text[length + 2], text[length + 3]) = ((byte)('0' + power / 10), (byte)('0' + power % 10));
            return length + 4;
        }
        if (point <= 0)
        {
            "0.000"u8.CopyTo(text);
            digits.CopyTo(text[(2 - point)..]);
            return 2 - point + digits.Length;
        }
        digits.CopyTo(text);
        if (point >= digits.Length)
        {
            text[digits.Length..point].Fill((byte)'0');
            return point;
        }
        text[point] = (byte)'.';
        digits[point..].CopyTo(text[(point + 1)..]);
        return digits.Length + 1;
    }

    // The value is c 2^q. In units of 10^k, the numbers that read back as it include at least one integer and at most one
    // multiple of ten. All is counted in quarters, so that the ends of that interval are whole.
    private static (ulong Significand, int Exponent) Digits(double value)
    {
        const ulong hiddenBit = 1UL << 52;
        ulong bits = BitConverter.DoubleToUInt64Bits(value), c = (bits & (hiddenBit - 1)) | hiddenBit;
        int q = (int)(bits >> 52) - 1075;
        bool narrowBelow = c == hiddenBit;

        // Fixed-point forms of floor(q log10 2 [+ log10 3/4]) and floor(-k log2 10).
        int k = (q * 1262611 - (narrowBelow ? 524031 : 0)) >> 22, shift = q + ((-k * 1741647) >> 19) + 1;
        UInt128 power = PowersOfTen[-k];
        ulong middle = Scale(power, (4 * c) << shift);
        ulong lowest = Scale(power, (4 * c - (narrowBelow ? 1UL : 2UL)) << shift) + (c & 1);
        ulong highest = Scale(power, (4 * c + 2) << shift) - (c & 1);

        ulong units = middle / 4, tens = units / 10;
        bool down = lowest <= 40 * tens, up = 40 * tens + 40 <= highest;
        if (down != up)
            return (up ? tens + 1 : tens, k + 1);
        (down, up) = (lowest <= 4 * units, 4 * units + 4 <= highest);
        if (down == up)
            up = middle + (units & 1) > 4 * units + 2;
        return (up ? units + 1 : units, k);
    }

    // The product over 2^128, made odd where it is not exact so that comparisons with even numbers come out right.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scale(UInt128 power, ulong factor)
    {
        ulong carried = Math.BigMul((ulong)power, factor, out ulong low), high = Math.BigMul((ulong)(power >> 64), factor, out ulong middle);
        middle += carried;
        return (high + (middle < carried ? 1UL : 0UL)) | ((middle | low) != 0 ? 1UL : 0UL);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HybridController.Solvers.SiteResponse;

/// <summary>The complex values of as many neighbouring frequency lines as a vector register holds.</summary>
internal readonly struct ComplexLanes(Vector<double> real, Vector<double> imaginary)
{
    private readonly Vector<double> _real = real, _imaginary = imaginary;

    public ComplexLanes(Complex all) : this(new Vector<double>(all.Real), new Vector<double>(all.Imaginary))
    {
    }

    public static int Width => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes x, ComplexLanes y) => new(x._real + y._real, x._imaginary + y._imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes x, ComplexLanes y) => new(x._real - y._real, x._imaginary - y._imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes x, Vector<double> y) => new(x._real * y, x._imaginary * y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes x, ComplexLanes y) =>
        new(x._real * y._real - x._imaginary * y._imaginary, x._real * y._imaginary + x._imaginary * y._real);

    public static int BlocksFor(int lines) => (lines + Width - 1) / Width;

    /// <summary>Lanes past the last line are zero.</summary>
    public static ComplexLanes[] Pack(ReadOnlySpan<Complex> lines, ComplexLanes[]? reused = null)
    {
        ComplexLanes[] blocks = reused ?? new ComplexLanes[BlocksFor(lines.Length)];
        Span<double> flat = MemoryMarshal.Cast<ComplexLanes, double>(blocks.AsSpan());
        for (int line = 0; line < lines.Length; line++)
        {
            int at = line + (line & -Width);
            (flat[at], flat[at + Width]) = (lines[line].Real, lines[line].Imaginary);
        }
        return blocks;
    }

    public static void Unpack(ReadOnlySpan<ComplexLanes> blocks, Span<Complex> lines)
    {
        ReadOnlySpan<double> flat = MemoryMarshal.Cast<ComplexLanes, double>(blocks);
        int line = 0;
        if (Avx.IsSupported && Width == 4)
        {
            Span<Vector256<double>> pairs = MemoryMarshal.Cast<Complex, Vector256<double>>(lines);
            for (int block = 0; block < lines.Length / 4; block++, line += 4)
            {
                Vector256<double> re = blocks[block]._real.AsVector256(), im = blocks[block]._imaginary.AsVector256();
                Vector256<double> even = Avx.UnpackLow(re, im), odd = Avx.UnpackHigh(re, im);
                pairs[2 * block] = Avx.InsertVector128(even, odd.GetLower(), 1);
                pairs[2 * block + 1] = Avx.Permute2x128(even, odd, 0x31);
            }
        }
        for (; line < lines.Length; line++)
        {
            int at = line + (line & -Width);
            lines[line] = new Complex(flat[at], flat[at + Width]);
        }
    }
}

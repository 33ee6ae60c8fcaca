using System.Runtime.InteropServices;
using HybridController.Controller.Safety;
using Microsoft.Win32.SafeHandles;

namespace HybridController.Controller.Loop;

/// <summary>
/// Reads lines of commands on a thread of its own, without allocation: arm, start, hold (or h), resume (or r) and stop, each followed
/// by whoever gave it. It follows a stream that grows, so the writer may come and go.
/// </summary>
internal sealed partial class CommandReader : IDisposable
{
    private readonly Stream _input;
    private readonly TestControl _control;
    private readonly byte[] _buffer = new byte[4096];
    private volatile bool _disposed;

    public CommandReader(Stream input, TestControl control)
    {
        (_input, _control) = (input, control);
        using var started = new ManualResetEventSlim();
        new Thread(() => Follow(started)) { IsBackground = true, Name = "commands" }.Start();
        started.Wait();
    }

    /// <summary>Commands that are appended to a file.</summary>
    public static CommandReader FromFile(string path, TestControl control) =>
        new(new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0), control);

    /// <summary>Commands that are typed; null without a terminal, and in a background job, which reading would suspend.</summary>
    public static CommandReader? FromKeyboard(TestControl control) => Console.IsInputRedirected ? null
        : OperatingSystem.IsWindows() ? new CommandReader(Console.OpenStandardInput(), control)
        : ForegroundGroup(0) != OwnGroup() ? null
        : new CommandReader(new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0), control);

    public void Dispose() => _disposed = true;

    [LibraryImport("libc", EntryPoint = "tcgetpgrp")]
    private static partial int ForegroundGroup(int descriptor);

    [LibraryImport("libc", EntryPoint = "getpgrp")]
    private static partial int OwnGroup();

    private void Follow(ManualResetEventSlim started)
    {
        using Stream input = _input;
        started.Set();
        try
        {
            for (int length = 0; !_disposed;)
            {
                int read = input.Read(_buffer.AsSpan(length));
                if (read == 0)
                    Thread.Sleep(10);
                length += read;
                for (int end; (end = _buffer.AsSpan(0, length).IndexOf((byte)'\n')) >= 0; length -= end + 1)
                {
                    Post(_buffer.AsSpan(0, end).Trim(" \t\r"u8));
                    _buffer.AsSpan(end + 1, length - end - 1).CopyTo(_buffer);
                }
                length %= _buffer.Length;
            }
        }
        catch (IOException)
        {
            // A terminal that has gone sends SIGHUP, which stops the test.
        }
    }

    private void Post(ReadOnlySpan<byte> line)
    {
        int space = line.IndexOf((byte)' ');
        ReadOnlySpan<byte> word = space < 0 ? line : line[..space], source = space < 0 ? "console"u8 : line[(space + 1)..];
        TestCommand? command = word.SequenceEqual("start"u8) ? TestCommand.Start
            : word.SequenceEqual("hold"u8) || word.SequenceEqual("h"u8) ? TestCommand.Hold
            : word.SequenceEqual("resume"u8) || word.SequenceEqual("r"u8) ? TestCommand.Resume
            : word.SequenceEqual("arm"u8) ? TestCommand.Arm
            : word.SequenceEqual("stop"u8) ? TestCommand.Stop : null;
        if (command is { } known)
            _control.Post(known, source);
    }
}

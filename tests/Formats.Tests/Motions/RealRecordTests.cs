using HybridController.Formats.Motions;

namespace HybridController.Formats.Tests.Motions;

internal sealed class RealRecordTests
{
    [TestCase("knet", "knet")]
    [TestCase("kiknet", "knet")]
    [TestCase("peer", "peer")]
    [TestCase("plain", "plain")]
    public void EveryRecordHasItsCountStepAndPeak(string folder, string format)
    {
        string[][] rows =
        [
            .. File.ReadLines(Folders.Shared("data/motions/expected.tsv")).Select(line => line.Split('\t'))
                .Where(row => row[0].Split('/')[0] == folder),
        ];
        Assert.That(rows, Is.Not.Empty);
        foreach (string[] row in rows)
        {
            bool statesUnit = !row[3].Contains("not");
            double step = double.Parse(row[2]);
            var request = new MotionRequest(null, statesUnit ? null : "g", row[3].Contains("not in file") ? step : null);
            var notices = new Notices();
            MotionRecord record = MotionReader.Read(Folders.Shared($"data/motions/{row[0]}"), request, notices);
            Assert.That(record.Format, Is.EqualTo(format), row[0]);
            Assert.That((record.Motion.Count, record.Motion.TimeStep), Is.EqualTo((int.Parse(row[1]), step)), row[0]);
            Assert.That(record.PeakInUnit, Is.EqualTo(double.Parse(row[format == "knet" ? 6 : 5])).Within(0.001).Percent, row[0]);
            Assert.That(record.Unit.Name, Is.EqualTo(statesUnit ? row[3] : "g"), row[0]);
            if (statesUnit && record.Unit.Quantity == MotionQuantity.Acceleration)
                Assert.That(notices.All, Is.Empty, row[0]);
        }
    }
}

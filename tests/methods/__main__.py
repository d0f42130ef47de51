"""`python -m tests.methods`: records the digests anew, unless a released method would change."""

import json

import click

from tests.methods.digests import results_by_part
from tests.methods.recording import RECORDING, current_recording, read_recording, refusals
from tests.methods.samples import SAMPLES, dump_of


@click.command()
@click.argument("sample", required=False, type=click.Choice(list(SAMPLES)))
def main(sample):
    """Record the digests of all samples. With a SAMPLE, print its results instead."""
    if sample:
        click.echo(json.dumps(results_by_part(dump_of(sample)), indent=1, sort_keys=True))
        return
    current = current_recording()
    if messages := refusals(read_recording(), current):
        raise click.ClickException("\n".join(["Nothing was recorded.", *messages]))
    RECORDING.write_text(json.dumps(current, indent=2) + "\n", encoding="utf-8", newline="\n")
    click.echo(f"Recorded {len(SAMPLES)} samples.")


if __name__ == "__main__":
    main()

"""The cocotb module of a whole decoder. It runs the job's test."""

import os
from typing import Any

import cocotb
from pyuvm import uvm_root

from polar_tb.dut.job import JOB_VARIABLE, Job
from polar_tb.uvm.base_test import BaseTest


@cocotb.test()
async def decoder_test(_: Any) -> None:
    job = Job.from_json(os.environ[JOB_VARIABLE])
    await uvm_root().run_test(job.dut.spec.tb.uvm_tests.get(job.test, BaseTest))

from reallot.api.rate_limit import BYTES_PER_CALL, Allowance


def test_a_key_may_burst_and_then_gets_its_rate():
    now = 0.0
    allowance = Allowance(10, lambda: now)
    assert [allowance.admit() for _ in range(41)] == [0] * 40 + [0.1]
    now += 0.25
    assert [allowance.admit() > 0 for _ in range(3)] == [False, False, True]


def test_a_large_body_is_waited_out_and_no_rate_is_no_limit():
    limited, free = Allowance(10, lambda: 0), Allowance(0, lambda: 0)
    for allowance in (limited, free):
        allowance.charge(139 * BYTES_PER_CALL)
    assert (limited.admit(), free.admit()) == (10, 0)

! The Hodgkin-Huxley equations for AUTO-07p. PAR(1) is the current, and PAR(2) the potassium conductance.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  implicit none
  integer, intent(in) :: ndim, icp(*), ijac
  double precision, intent(in) :: u(ndim), par(*)
  double precision, intent(out) :: f(ndim)
  double precision, intent(inout) :: dfdu(ndim, ndim), dfdp(ndim, *)
  double precision :: v, m, h, n

  v = u(1); m = u(2); h = u(3); n = u(4)
  f(1) = par(1) - 120 * m**3 * h * (v - 50) - par(2) * n**4 * (v + 77) - 0.3d0 * (v + 54.4d0)
  f(2) = ramp((v + 40) / 10) * (1 - m) - 4 * exp(-(v + 65) / 18) * m
  f(3) = 0.07d0 * exp(-(v + 65) / 20) * (1 - h) - h / (1 + exp(-(v + 35) / 10))
  f(4) = 0.1d0 * ramp((v + 55) / 10) * (1 - n) - 0.125d0 * exp(-(v + 65) / 80) * n
contains
  double precision function ramp(x)
    double precision, intent(in) :: x
    if (abs(x) < 1d-2) then
      ramp = 1 + x / 2 + x**2 / 12 - x**4 / 720
    else
      ramp = x / (1 - exp(-x))
    end if
  end function ramp
end subroutine func

! The resting state with no current, roughly. AUTO's first step corrects it.
subroutine stpnt(ndim, u, par, t)
  implicit none
  integer, intent(in) :: ndim
  double precision, intent(inout) :: u(ndim), par(*)
  double precision, intent(in) :: t

  par(1:2) = [0d0, 36d0]
  u = [-64.99972d0, 0.052934d0, 0.596111d0, 0.317681d0]
end subroutine stpnt

subroutine bcnd
end subroutine bcnd

subroutine icnd
end subroutine icnd

subroutine fopt
end subroutine fopt

subroutine pvls
end subroutine pvls

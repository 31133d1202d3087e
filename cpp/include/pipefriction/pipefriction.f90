! The C interface of pipefriction.h as a Fortran 2018 module. Compile this file with your own.
! An optional argument that is left out is that header's NULL.
module pipefriction
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: pf_friction_factor, pf_friction_factor_grad, pf_colebrook
  public :: pf_new_model, pf_model_destroy, pf_friction_factor_array, pf_friction_factor_grad_array
  public :: pf_new_pipes, pf_pipes_destroy
  public :: pf_pressure_drop_and_slope, pf_gas_residual, pf_gas_mass_flow_grad
  public :: pf_backend_name, pf_error_message

  type, bind(c) :: model_options
    integer(c_size_t) :: size = 0
    type(c_ptr) :: method = c_null_ptr, transition = c_null_ptr
    integer(c_int) :: threads = 0
    real(c_double) :: rtol = 0, reynolds_laminar = 0, reynolds_turbulent = 0
    real(c_double) :: roughness_constant = 0, viscous_constant = 0, drag_factor = 0
  end type

  type, bind(c) :: pipes_options
    integer(c_size_t) :: size = 0
    integer(c_int) :: acceleration = 0
    type(c_ptr) :: model = c_null_ptr, roughness = c_null_ptr, friction_factor = c_null_ptr
    type(c_ptr) :: efficiency = c_null_ptr, loss_coefficient = c_null_ptr
  end type

  interface
    pure real(c_double) function pf_friction_factor(reynolds, relative_roughness) bind(c)
      import
      real(c_double), value :: reynolds, relative_roughness
    end function

    pure real(c_double) function pf_colebrook(reynolds, relative_roughness) bind(c)
      import
      real(c_double), value :: reynolds, relative_roughness
    end function

    function pf_friction_factor_grad(reynolds, relative_roughness, df_dreynolds, &
        df_drelative_roughness) bind(c) result(factor)
      import
      real(c_double), value :: reynolds, relative_roughness
      real(c_double), intent(out), optional :: df_dreynolds, df_drelative_roughness
      real(c_double) :: factor
    end function

    function pf_friction_factor_array(model, count, reynolds, relative_roughness, factor) &
        bind(c) result(faults)
      import
      type(c_ptr), value :: model
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: reynolds(*)
      real(c_double), intent(in), optional :: relative_roughness(*)
      real(c_double), intent(out), optional :: factor(*)
      integer(c_size_t) :: faults
    end function

    function pf_friction_factor_grad_array(model, count, reynolds, relative_roughness, factor, &
        df_dreynolds, df_drelative_roughness) bind(c) result(faults)
      import
      type(c_ptr), value :: model
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: reynolds(*)
      real(c_double), intent(in), optional :: relative_roughness(*)
      real(c_double), intent(out), optional :: factor(*), df_dreynolds(*), df_drelative_roughness(*)
      integer(c_size_t) :: faults
    end function

    function pf_pressure_drop_and_slope(pipes, mass_flow, density, viscosity, pressure_drop, &
        d_dmass_flow) bind(c) result(faults)
      import
      type(c_ptr), value :: pipes
      real(c_double), intent(in) :: mass_flow(*), density(*), viscosity(*)
      real(c_double), intent(out), optional :: pressure_drop(*), d_dmass_flow(*)
      integer(c_size_t) :: faults
    end function

    function pf_gas_residual(pipes, inlet_pressure, outlet_pressure, mass_flow, zrt, &
        viscosity, rise, residual, d_dinlet, d_doutlet, d_dmass_flow, d_dzrt) bind(c) &
        result(faults)
      import
      type(c_ptr), value :: pipes
      real(c_double), intent(in) :: inlet_pressure(*), outlet_pressure(*), mass_flow(*)
      real(c_double), intent(in) :: zrt(*), viscosity(*)
      real(c_double), intent(in), optional :: rise(*)
      real(c_double), intent(out), optional :: residual(*), d_dinlet(*), d_doutlet(*)
      real(c_double), intent(out), optional :: d_dmass_flow(*), d_dzrt(*)
      integer(c_size_t) :: faults
    end function

    function pf_gas_mass_flow_grad(pipes, inlet_pressure, outlet_pressure, zrt, viscosity, &
        rise, mass_flow, d_dinlet, d_doutlet, d_dzrt) bind(c) result(faults)
      import
      type(c_ptr), value :: pipes
      real(c_double), intent(in) :: inlet_pressure(*), outlet_pressure(*), zrt(*)
      real(c_double), intent(in) :: viscosity(*)
      real(c_double), intent(in), optional :: rise(*)
      real(c_double), intent(out), optional :: mass_flow(*), d_dinlet(*), d_doutlet(*)
      real(c_double), intent(out), optional :: d_dzrt(*)
      integer(c_size_t) :: faults
    end function

    type(c_ptr) function pf_model_create_with(options) bind(c)
      import
      type(model_options), intent(in) :: options
    end function

    subroutine pf_model_destroy(model) bind(c)
      import
      type(c_ptr), value :: model
    end subroutine

    type(c_ptr) function pf_pipes_create(count, diameter, length, options) bind(c)
      import
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: diameter(*), length(*)
      type(pipes_options), intent(in) :: options
    end function

    subroutine pf_pipes_destroy(pipes) bind(c)
      import
      type(c_ptr), value :: pipes
    end subroutine

    type(c_ptr) function pf_simd_backend() bind(c)
      import
    end function

    type(c_ptr) function pf_last_error() bind(c)
      import
    end function

    integer(c_size_t) function strlen(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  ! Not associated if an option is bad; pf_error_message() then says why.
  type(c_ptr) function pf_new_model(method, rtol, transition, reynolds_laminar, &
      reynolds_turbulent, roughness_constant, viscous_constant, threads, drag_factor)
    character(*), intent(in), optional :: method, transition
    real(c_double), intent(in), optional :: rtol, reynolds_laminar, reynolds_turbulent
    real(c_double), intent(in), optional :: roughness_constant, viscous_constant, drag_factor
    integer, intent(in), optional :: threads
    character(kind=c_char), target :: c_method(80), c_transition(80)
    type(model_options) :: options

    options%size = c_sizeof(options)
    if (present(method)) then
      c_method = to_c(method)
      options%method = c_loc(c_method)
    end if
    if (present(transition)) then
      c_transition = to_c(transition)
      options%transition = c_loc(c_transition)
    end if
    if (present(threads)) options%threads = threads
    if (present(rtol)) options%rtol = rtol
    if (present(reynolds_laminar)) options%reynolds_laminar = reynolds_laminar
    if (present(reynolds_turbulent)) options%reynolds_turbulent = reynolds_turbulent
    if (present(roughness_constant)) options%roughness_constant = roughness_constant
    if (present(viscous_constant)) options%viscous_constant = viscous_constant
    if (present(drag_factor)) options%drag_factor = drag_factor
    pf_new_model = pf_model_create_with(options)
  end function

  ! Not associated if a value is bad; pf_error_message() then names the pipe, counting from 0.
  type(c_ptr) function pf_new_pipes(diameter, length, roughness, model, friction_factor, &
      efficiency, loss_coefficient, acceleration)
    real(c_double), intent(in) :: diameter(:), length(:)
    real(c_double), intent(in), optional :: roughness(:), friction_factor(:)
    real(c_double), intent(in), optional :: efficiency(:), loss_coefficient(:)
    type(c_ptr), intent(in), optional :: model
    logical, intent(in), optional :: acceleration
    real(c_double), allocatable, target :: columns(:, :)
    type(pipes_options) :: options

    ! A spare row gives even no pipes an address.
    allocate (columns(size(diameter) + 1, 4))
    call check_size(length)
    options%size = c_sizeof(options)
    if (present(model)) options%model = model
    if (present(acceleration)) options%acceleration = merge(1, 0, acceleration)
    if (present(roughness)) options%roughness = kept(roughness, 1)
    if (present(friction_factor)) options%friction_factor = kept(friction_factor, 2)
    if (present(efficiency)) options%efficiency = kept(efficiency, 3)
    if (present(loss_coefficient)) options%loss_coefficient = kept(loss_coefficient, 4)
    pf_new_pipes = pf_pipes_create(size(diameter, kind=c_size_t), diameter, length, options)

  contains

    subroutine check_size(values)
      real(c_double), intent(in) :: values(:)
      if (size(values) /= size(diameter)) error stop "pf_new_pipes: the arrays differ in size"
    end subroutine

    ! The address of a contiguous copy.
    type(c_ptr) function kept(values, column)
      real(c_double), intent(in) :: values(:)
      integer, intent(in) :: column
      call check_size(values)
      columns(:size(values), column) = values
      kept = c_loc(columns(1, column))
    end function
  end function

  ! Empty if PIPEFRICTION_SIMD names a back end that this CPU cannot run.
  function pf_backend_name() result(name)
    character(:), allocatable :: name
    name = from_c(pf_simd_backend())
  end function

  function pf_error_message() result(message)
    character(:), allocatable :: message
    message = from_c(pf_last_error())
  end function

  ! No name is as long as this, so one that is cut stays unknown.
  function to_c(text) result(letters)
    character(*), intent(in) :: text
    character(kind=c_char) :: letters(80)
    integer :: i
    letters = c_null_char
    do i = 1, min(len_trim(text), size(letters) - 1)
      letters(i) = text(i:i)
    end do
  end function

  function from_c(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    text = ""
    if (c_associated(pointer)) then
      call c_f_pointer(pointer, letters, [strlen(pointer)])
      text = transfer(letters, repeat(" ", size(letters)))
    end if
  end function
end module

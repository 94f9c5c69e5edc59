(** * The system with depths

    Figure 1 is hard to reason about, as (§ e) and (Cntr) may have built any term. This system has
    neither. [typed d k G E t A] says that t has type A inside k boxes, of at most d, where

    - G is Γ: the variables that were bound by ⇒ in this box, or in none if k is 0;
    - E is Δ, but says of any terms that they have types. Beside the linear variables, it has the
      subterms that (§ e) would bring into the box from outside.

    Contexts are never split. A variable is linear because its λ counts its occurrences. *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Types Stratified Weight.

Definition gamma := nat -> type -> Prop.
Definition delta := sterm -> type -> Prop.

Definition nothing {X} : X -> type -> Prop := fun _ _ => False.

(** The contexts under a λ, and under a ∀. *)
Definition bind_gamma (bang : bool) (A : type) (G : gamma) : gamma :=
  (fun C => bang = true /\ C = A) .: G.
Definition bind_delta (bang : bool) (A : type) (E : delta) : delta :=
  fun u C => bang = false /\ u = SVar 0 /\ C = A \/ exists v, u = ren S v /\ E v C.
Definition general {X} (H : X -> type -> Prop) : X -> type -> Prop :=
  fun x C => exists B, C = rename_type S B /\ H x B.

(** Inside a box: any number of copies of each variable of G, and what comes in by (§ e). *)
Definition inside (G : gamma) (doors : delta) : delta :=
  fun u C => (exists z, u = SVar z /\ G z C) \/ doors u C.

(** The z : C of (⇒ e), if there is one. *)
Definition only (z : option (nat * type)) : delta :=
  fun u C => exists x, u = SVar x /\ z = Some (x, C).
Definition offers (G : gamma) (z : option (nat * type)) (u : sterm) : Prop :=
  forall x C, z = Some (x, C) -> G x C /\ occ x u <= 1.

Definition value (t : sterm) : Prop := match t with SLam _ _ _ | SBool _ => True | _ => False end.

Inductive typed (d : nat) : nat -> gamma -> delta -> sterm -> type -> Prop :=
(** A value is never assumed: it moves into the box, so that its redexes can be seen. *)
| D_assumed k G (E : delta) t A :
    E t A -> ~ value t ->
    typed d k G E t A
| D_bool k G E b :
    typed d k G E (SBool b) Bool
| D_lam k G E bang t A B :
    typed d k (bind_gamma bang A G) (bind_delta bang A E) t B ->
    (bang = false -> occ 0 t <= 1) -> k <= d ->
    typed d k G E (SLam k bang t) (arrow bang A B)
| D_linear k G E t u A B :
    typed d k G E t (A ⊸ B) -> typed d k G E u A ->
    typed d k G E (SApp false t u) B
| D_bang k G E z t u A B :
    typed d k G E t (A ⇒ B) -> typed d (S k) nothing (only z) u A -> offers G z u -> k < d ->
    typed d k G E (SApp true t u) B
| D_if k G E t u v n A :
    typed d k G E t (paras n Bool) -> typed d k G E u A -> typed d k G E v A ->
    typed d k G E (SIf t u v) A
| D_box k G E (doors : delta) t A :
    typed d (S k) nothing (inside G doors) t A ->
    (forall u C, doors u C -> typed d k G E u (§ C)) -> k < d ->
    typed d k G E t (§ A)
| D_general k G E t A :
    typed d k (general G) (general E) t A ->
    typed d k G E t (All A)
| D_instance k G E t A B :
    typed d k G E t (All A) ->
    typed d k G E t (instance A B).

(** Everything that a box can be given. *)
Definition within d k G E : delta := inside G (fun u C => typed d k G E u (§ C)).

Lemma box d k G E t A :
  typed d (S k) nothing (within d k G E) t A -> k < d -> typed d k G E t (§ A).
Proof. intros. eapply D_box; eauto. Qed.

Lemma typed_scoped d k G E t A x :
  typed d k G E t A -> occurs x t -> (exists C, G x C) \/ exists u C, E u C /\ occurs x u.
Proof.
  intros H. revert x. induction H; simpl; intros x Hx; eauto; try easy.
  - destruct (IHtyped _ Hx) as [|(u & C & [(_ & -> & _)|(v & -> & ?)] & Hu)]; auto; [easy|].
    rewrite occ_shift in Hu. eauto.
  - assert (occurs x t \/ occurs x u) as [] by lia; auto.
  - assert (occurs x t \/ occurs x u) as [|Hu] by lia; auto.
    destruct (IHtyped2 _ Hu) as [[? []]|(? & C & (y & -> & Hz) & ->%occurs_var)].
    left. exists C. now apply H1.
  - assert (occurs x t \/ occurs x u \/ occurs x v) as [|[]] by lia; auto.
  - destruct (IHtyped _ Hx) as [[? []]|(u & C & [(z & -> & ?)|] & Hu)]; eauto.
    apply occurs_var in Hu as ->. eauto.
  - destruct (IHtyped _ Hx) as [(? & ? & _ & ?)|(? & ? & (? & _ & ?) & ?)]; eauto.
Qed.

(** Lemma 6: a ⇒ argument has at most one variable. *)
Lemma argument_scoped d k z u A x :
  typed d k nothing (only z) u A -> occurs x u -> exists C, z = Some (x, C).
Proof.
  intros H Hx. destruct (typed_scoped _ _ _ _ _ _ _ H Hx)
    as [[? []]|(? & C & (y & -> & Hz) & ->%occurs_var)]. eauto.
Qed.

Lemma value_ren t r : value (ren r t) <-> value t.
Proof. now destruct t. Qed.

(** The first pair of contexts, renamed by r and with s in its types, is part of the second. *)
Definition embeds (r : nat -> nat) (s : nat -> type) (G : gamma) (E : delta)
    (G' : gamma) (E' : delta) : Prop :=
  (forall x C, G x C -> G' (r x) (subst_type s C)) /\
  (forall u C, E u C -> E' (ren r u) (subst_type s C)).

Lemma embeds_bind r s G E G' E' bang A :
  embeds r s G E G' E' ->
  embeds (lift r) s (bind_gamma bang A G) (bind_delta bang A E)
    (bind_gamma bang (subst_type s A) G') (bind_delta bang (subst_type s A) E').
Proof.
  intros [HG HE]. split.
  - intros [|x] C; simpl; auto. now intros [-> ->].
  - intros u C [(-> & -> & ->)|(v & -> & Hv)]; [now left | right]. rewrite ren_shift. eauto.
Qed.

Lemma embeds_general r s G E G' E' :
  embeds r s G E G' E' ->
  embeds r (Alpha 0 .: fun a => rename_type S (s a))
    (general G) (general E) (general G') (general E').
Proof. intros [HG HE]. split; intros ? ? (B & -> & ?); rewrite subst_type_shift; red; eauto. Qed.

Lemma embeds_inside r s G E G' E' (doors doors' : delta) :
  embeds r s G E G' E' -> (forall u C, doors u C -> doors' (ren r u) (subst_type s C)) ->
  embeds r s nothing (inside G doors) nothing (inside G' doors').
Proof.
  intros [HG _] H. split; [easy|]. intros u C [(z & -> & ?)|]; [left | right]; simpl; eauto.
Qed.

Lemma typed_embed d k G E t A r s G' E' :
  typed d k G E t A -> embeds r s G E G' E' -> typed d k G' E' (ren r t) (subst_type s A).
Proof.
  intros H. revert r s G' E'. induction H; intros r s G' E' M; simpl in *.
  - apply D_assumed; [now apply M | now rewrite value_ren].
  - apply D_bool.
  - rewrite subst_type_arrow. apply D_lam; auto using embeds_bind.
    intros ?%H0. now rewrite occ_lift.
  - eauto using D_linear.
  - apply D_bang with (A := subst_type s A)
      (z := option_map (fun '(x, C) => (r x, subst_type s C)) z); auto.
    + apply IHtyped2. split; [easy|]. intros v C (x & -> & ->). now exists (r x).
    + destruct z as [[x C]|]; intros ? ? [= <- <-]. destruct (H1 x C eq_refl).
      split; [now apply M|]. rewrite (occ_ren_le _ _ _ x); auto.
      intros y Hy _. now destruct (argument_scoped _ _ _ _ _ _ H0 Hy) as [? [= ->]].
  - apply D_if with n; auto. rewrite <- (subst_type_boolean n s). auto.
  - apply box; auto. eapply IHtyped, embeds_inside; eauto.
  - apply D_general. auto using embeds_general.
  - rewrite subst_type_instance. apply D_instance. auto.
Qed.

Lemma embeds_ren r (G : gamma) (E : delta) (G' : gamma) (E' : delta) :
  (forall x C, G x C -> G' (r x) C) -> (forall u C, E u C -> E' (ren r u) C) ->
  embeds r Alpha G E G' E'.
Proof. intros. split; intros; rewrite subst_type_id; auto. Qed.

Lemma embeds_subst s (G : gamma) (E : delta) (G' : gamma) (E' : delta) :
  (forall x C, G x C -> G' x (subst_type s C)) -> (forall u C, E u C -> E' u (subst_type s C)) ->
  embeds (fun x => x) s G E G' E'.
Proof. intros. split; intros; rewrite ?ren_id; auto. Qed.

Lemma typed_ren d k G E t A r (G' : gamma) (E' : delta) :
  typed d k G E t A ->
  (forall x C, G x C -> G' (r x) C) -> (forall u C, E u C -> E' (ren r u) C) ->
  typed d k G' E' (ren r t) A.
Proof. intros. rewrite <- (subst_type_id A Alpha); eauto using typed_embed, embeds_ren. Qed.

Lemma typed_weaken d k G E t A (G' : gamma) (E' : delta) :
  typed d k G E t A -> (forall x C, G x C -> G' x C) -> (forall u C, E u C -> E' u C) ->
  typed d k G' E' t A.
Proof.
  intros. rewrite <- (ren_id t (fun x => x)) by easy.
  eapply typed_ren; eauto. intros. rewrite ren_id; auto.
Qed.

Lemma typed_bind d k G E t A bang B :
  typed d k G E t A -> typed d k (bind_gamma bang B G) (bind_delta bang B E) (ren S t) A.
Proof. intros. eapply typed_ren; eauto. right. eauto. Qed.

Lemma typed_shift_types d k G E t A (G' : gamma) (E' : delta) :
  typed d k G E t A ->
  (forall x C, G x C -> G' x (rename_type S C)) -> (forall u C, E u C -> E' u (rename_type S C)) ->
  typed d k G' E' t (rename_type S A).
Proof.
  intros. rewrite <- (ren_id t (fun x => x)) by easy. erewrite rename_type_as_subst by reflexivity.
  eapply typed_embed; eauto. apply embeds_subst; intros; rewrite <- (rename_type_as_subst _ S);
    auto.
Qed.

Lemma typed_general d k G E t A :
  typed d k G E t A -> typed d k (general G) (general E) t (rename_type S A).
Proof. intros. eapply typed_shift_types; unfold general; eauto. Qed.
